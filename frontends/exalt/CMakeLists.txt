patois_layer(USES frontends_source)
patois_grammar(exalt)
