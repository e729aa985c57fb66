patois_layer(USES runtime_base)
