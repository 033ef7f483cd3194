/** @file
 * C++: calls that throw, and handles that own. Include taho.hpp.
 */
#ifndef TAHO_CALL_HPP
#define TAHO_CALL_HPP

#include <taho/taho.h>

#include <array>
#include <atomic>
#include <exception>
#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <system_error>
#include <thread>
#include <type_traits>
#include <utility>
#include <vector>

/** The C++ interface. */
namespace taho {

/** A failed call. what() names the cause. */
class TAHO_API Error : public std::runtime_error {
  public:
    /** From a status and its message. */
    Error(taho_status status, const std::string &cause, int code = 0)
        : runtime_error(cause), status_(status), code_(code) {}
    /** Never ::TAHO_OK. */
    [[nodiscard]] taho_status status() const noexcept {
        return status_;
    }
    /** The system's cause of ::TAHO_ERROR_IO, to compare with a `std::errc`; otherwise none. */
    [[nodiscard]] std::error_code code() const noexcept {
        return {code_, std::generic_category()};
    }

  private:
    taho_status status_;
    int code_;
};

/** @cond */
namespace detail {

/* One call into C, with the first exception of its callbacks. */
struct Crossing {
    std::atomic<bool> failed{false};
    std::exception_ptr exception;
};

TAHO_API inline thread_local Crossing *current = nullptr;

template <class Body> auto within(Crossing *crossing, Body body) noexcept {
    Crossing *outer = std::exchange(current, crossing);
    const auto result = body();
    current = outer;
    return result;
}

/* The library may try again after a failure, so after an exception every callback fails. */
template <class Body> int guard(Body body) noexcept {
    Crossing *crossing = current;
    if (crossing && crossing->failed)
        return 1;
    try {
        body();
        return 0;
    } catch (...) {
        if (crossing && !crossing->failed.exchange(true))
            crossing->exception = std::current_exception();
        return 1;
    }
}

template <class Callable, class... Arguments> int invoke(void *context, Arguments... arguments) {
    return guard([&] { (*static_cast<Callable *>(context))(arguments...); });
}

/* Threads that know the caller's crossing. The caller runs the tasks that get no thread. */
inline int parallel_for(void * /*context*/, size_t count, taho_task_fn task, void *work) {
    const auto run = [task, work, crossing = current](size_t index) {
        return within(crossing, [&] { return task(work, index), 0; });
    };
    std::vector<std::thread> team;
    try {
        while (team.size() + 1 < count)
            team.emplace_back(run, team.size());
    } catch (const std::exception &) {
    }
    for (size_t index = team.size(); index < count; index++)
        run(index);
    for (std::thread &thread : team)
        thread.join();
    return 0;
}

template <class T> struct Given { using Type = T; };
using Owner = std::shared_ptr<void>;

} // namespace detail
/** @endcond */

/** Calls any function of the C interface that returns a status. Throws what a lambda threw, or
 * else an Error if the call failed. */
template <class... Parameters>
void call(taho_status (*function)(Parameters...),
          typename detail::Given<Parameters>::Type... arguments) {
    detail::Crossing crossing;
    const taho_status status = detail::within(&crossing, [&] { return function(arguments...); });
    if (crossing.exception)
        std::rethrow_exception(crossing.exception);
    if (status != TAHO_OK)
        throw Error(status, taho_last_error(), taho_last_errno());
}

/** An array, flat in C order. */
using Values = std::vector<double>;

/** @cond */
namespace detail {

/* What a function gives through its last argument. */
template <class T, class F, class... Arguments> T get(F function, const Arguments &...arguments) {
    T value{};
    call(function, arguments..., &value);
    return value;
}

/* The same, for a function that ends in an array to fill and its count. */
template <class F, class... Arguments>
Values get_array(size_t count, F function, const Arguments &...arguments) {
    Values values(count);
    call(function, arguments..., values.data(), count);
    return values;
}

/* The rows of u and of f: k and m k. */
struct Rows {
    size_t u, f;
};

template <class F, class Source> Rows rows_of(F get_shape, const Source &source) {
    size_t k = 0;
    size_t m = 0;
    call(get_shape, source, &k, &m);
    return {k, m * k};
}

inline void check_size(const char *name, const Values &values, size_t size) {
    if (values.size() != size)
        throw Error(TAHO_ERROR_ARGUMENT, std::string(name) + " has " +
                                             std::to_string(values.size()) +
                                             " values; it must have " + std::to_string(size));
}

/* For an array whose size C takes on trust. */
inline const double *sized(const char *name, const Values &values, size_t size) {
    check_size(name, values, size);
    return values.data();
}

inline const double *sized_or_null(const char *name, const Values &values, size_t size) {
    return values.empty() ? nullptr : sized(name, values, size);
}

/* The points of a batch of shape [rows][points]. */
inline size_t points_of(const char *name, const Values &values, size_t rows) {
    const size_t points = (values.size() + rows - 1) / rows;
    check_size(name, values, rows * points);
    return points;
}

/* Calls a function that ends in a number of points, `in` of shape [rows_in][points], and an array
 * of shape [rows_out][points] to fill. */
template <class F, class... Arguments>
Values evaluate(const Values &in, size_t rows_in, size_t rows_out, F function,
                const Arguments &...arguments) {
    const size_t points = points_of("the batch", in, rows_in);
    Values out(rows_out * points);
    if (points)
        call(function, arguments..., points, in.data(), out.data());
    return out;
}

} // namespace detail
/** @endcond */

/** Owns a C handle, and converts to it. One that was moved from converts to NULL. */
template <class T, void (*destroy)(T *)> class Handle {
  public:
    /** The handle, still owned. */
    operator T *() noexcept {
        return handle_.get();
    }
    /** The handle, to read. */
    operator const T *() const noexcept {
        return handle_.get();
    }

  protected:
    /** Takes ownership of what a C constructor makes. */
    template <class... Parameters>
    void create(taho_status (*function)(T **, Parameters...),
                typename detail::Given<Parameters>::Type... arguments) {
        struct Receiver {
            Handle &self;
            T *made;
            ~Receiver() {
                self.handle_.reset(made);
            }
        } receiver{*this, nullptr};
        call(function, &receiver.made, arguments...);
    }

  private:
    std::unique_ptr<T, void (*)(T *)> handle_{nullptr, destroy};
};

} // namespace taho

#endif
