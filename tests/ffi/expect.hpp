// What the C++ tests share.
#ifndef EXPECT_HPP
#define EXPECT_HPP

#include <taho/taho.hpp>

#include <algorithm>
#include <cmath>

#define EXPECT(condition)                                                                          \
    if (!(condition))                                                                              \
    throw std::logic_error("line " + std::to_string(__LINE__) + ": " #condition)

struct Stop {};
using taho::Model;
using taho::Scheme;
using taho::State;
using taho::Values;

template <class F> bool stops(F body) {
    try {
        body();
    } catch (const Stop &) {
        return true;
    }
    return false;
}

template <class F> taho_status status_of(F body) {
    try {
        body();
    } catch (const taho::Error &error) {
        EXPECT(*error.what());
        return error.status();
    }
    return TAHO_OK;
}

inline bool close(const Values &a, const Values &b, double tolerance = 1e-9) {
    return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                      [=](double x, double y) { return std::abs(x - y) < tolerance; });
}

void test_media();
void test_analysis();

#endif
