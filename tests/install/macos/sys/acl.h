typedef struct acl *acl_t;
typedef enum { ACL_TYPE_EXTENDED = 0x100 } acl_type_t;

acl_t acl_get_file(const char *path, acl_type_t type);
int acl_set_fd_np(int descriptor, acl_t list, acl_type_t type);
int acl_free(void *list);
