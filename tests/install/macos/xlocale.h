/* With the headers beside it, this lets glibc's stand in for macOS's in .ci/steps/macos.sh. They
 * declare what the library uses beyond POSIX. */
#include <locale.h>
