patois_layer(USES ir)
