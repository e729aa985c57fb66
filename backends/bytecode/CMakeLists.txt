patois_layer(USES ir runtime_vm)
