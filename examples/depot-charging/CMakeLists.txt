cmake_minimum_required(VERSION 3.21)
project(depot LANGUAGES CXX)

find_package(gridfront 1 REQUIRED)
gridfront_add_plugin(depot depot.cpp)
