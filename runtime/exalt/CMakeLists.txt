# Arb, GMP, BLAS and LAPACK load on first use, so only their headers are needed here. FLINT 3
# contains Arb, under flint/.
find_path(ARB_INCLUDE_DIR acb_hypgeom.h PATH_SUFFIXES flint REQUIRED)
patois_layer(USES runtime_vm LIBRARIES m Threads::Threads)
target_include_directories(runtime_exalt SYSTEM PRIVATE ${ARB_INCLUDE_DIR})
# Errors are found from results and exception flags, and products must round as they are written.
target_compile_options(runtime_exalt PRIVATE -fno-math-errno -ffp-contract=off -fopenmp-simd)
# Clang warns of any copy of a vector loop that it leaves scalar, as sanitizers make it do.
target_compile_options(runtime_exalt PRIVATE $<$<C_COMPILER_ID:Clang>:-Wno-pass-failed>)
# At -O2, gcc leaves a loop scalar if its arrays might overlap.
target_compile_options(runtime_exalt PRIVATE $<$<C_COMPILER_ID:GNU>:-fvect-cost-model=dynamic>)
