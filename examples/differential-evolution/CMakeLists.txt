cmake_minimum_required(VERSION 3.21)
project(de LANGUAGES CXX)

find_package(gridfront 1 REQUIRED)
gridfront_add_plugin(de de.cpp)
