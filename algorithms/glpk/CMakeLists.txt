find_package(Threads REQUIRED)
gridfront_own_plugin(glpk attempt.cpp session.cpp solver.cpp cost_capping.cpp dense_columns.cpp dense_rows.cpp)
target_include_directories(gridfront_glpk SYSTEM PRIVATE ${GLPK_INCLUDE_DIR})
target_include_directories(gridfront_glpk PRIVATE $<TARGET_PROPERTY:gridfront_algorithms,INTERFACE_INCLUDE_DIRECTORIES>)
# The library depends on this plugin, so the plugin links only the lowest layer.
set_target_properties(gridfront_glpk PROPERTIES LINK_LIBRARIES "gridfront::framework;${GLPK_LIBRARY};Threads::Threads")
set_target_properties(gridfront_glpk PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/gridfront
                                                INSTALL_RPATH $ORIGIN/..)
