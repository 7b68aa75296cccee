cmake_minimum_required(VERSION 3.20)
project(interface_1_bonded LANGUAGES CXX)

find_package(mote 0.1 REQUIRED)
mote_add_plugin(interface_1_bonded interface_1_bonded.cpp)
