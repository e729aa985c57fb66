patois_layer(USES runtime_value)

# The vectoriser would join the two words of a value into one load, which stalls: see value_peek.
target_compile_options(runtime_vm PUBLIC -fno-tree-slp-vectorize)

# Each instruction keeps its own indirect jump, which the processor then predicts separately.
if(CMAKE_C_COMPILER_ID STREQUAL GNU)
  target_compile_options(runtime_vm PRIVATE -fno-gcse -fno-crossjumping)
endif()
