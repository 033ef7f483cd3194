#include_next <fcntl.h>

#ifdef _DARWIN_C_SOURCE
#define F_FULLFSYNC 51
#endif
