// A plugin from another version of the interface.

extern "C" [[gnu::visibility("default")]] int gridfront_plugin_version() {
  return 0;
}
