patois_layer(USES backends_source)
patois_embed(backends_mumps mumps_support support.m)
