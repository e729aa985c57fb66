# Writes the bytes of INPUT to OUTPUT as the C definition of SYMBOL. See patois_embed.
file(READ ${INPUT} digits HEX)
string(REGEX REPLACE "(..)" "0x\\1," bytes "${digits}")
file(WRITE ${OUTPUT}
  "#include \"runtime/base/text.h\"\n"
  "static const unsigned char bytes[] = {${bytes}0};\n"
  "const Text ${SYMBOL} = {(const char *)bytes, sizeof bytes - 1};\n")
