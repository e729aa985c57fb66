/* Every node that the reader accepts must dump as ZWR and load again unchanged. */
#include "runtime/mumps/globals/export.h"
#include "tests/fuzz/fuzz.h"

static void dump_and_load(Text key, Text value, bool utf8) {
    Buffer dump = {0};
    export_write_header(&dump, utf8);
    export_write_node(&dump, key, value, utf8);
    ExportReader reader;
    export_open(&reader, buffer_text(&dump), utf8);
    Text loaded_key;
    Text loaded_value;
    fuzz_require(export_read_node(&reader, &loaded_key, &loaded_value) &&
                     text_equal(key, loaded_key) && text_equal(value, loaded_value),
                 "a dump loads back", buffer_text(&dump));
    export_close(&reader);
    buffer_free(&dump);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Buffer contents = {0};
    buffer_append(&contents, (Text){(const char *)data, size});
    if (!export_needs_decoding(buffer_text(&contents)) || export_decode(&contents) == NULL) {
        ExportReader reader;
        export_open(&reader, buffer_text(&contents), size % 2 == 0);
        Text name;
        Text text;
        while (reader.format == EXPORT_RO && export_read_routine(&reader, &name, &text)) {
            fuzz_require(name.length != 0 && memchr(name.bytes, '/', name.length) == NULL &&
                             name.bytes[0] != '.',
                         "a routine's name is not a path", name);
        }
        while (reader.format != EXPORT_RO && export_read_node(&reader, &name, &text)) {
            dump_and_load(name, text, reader.utf8);
        }
        export_close(&reader);
    }
    buffer_free(&contents);
    return 0;
}
