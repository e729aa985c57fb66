patois_layer(USES backends_source)
patois_embed(backends_usm usm_support support.u)
