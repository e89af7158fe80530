gridfront_own_plugin(glpk attempt.cpp session.cpp solver.cpp tamed.cpp thinned.cpp)
target_include_directories(gridfront_glpk SYSTEM PRIVATE ${GLPK_INCLUDE_DIR})
target_include_directories(gridfront_glpk PRIVATE $<TARGET_PROPERTY:gridfront_algorithms,INTERFACE_INCLUDE_DIRECTORIES>)
target_link_libraries(gridfront_glpk PRIVATE ${GLPK_LIBRARY})
set_target_properties(gridfront_glpk PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/gridfront
                                                INSTALL_RPATH $ORIGIN/..)
