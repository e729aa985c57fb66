patois_layer(USES backends_source)
patois_embed(backends_exalt exalt_support support.exl)
