#include "runtime/mumps/devices/network.h"

#include <errno.h>
#include <fcntl.h>
#include <netdb.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

/* An attempt in progress. It is an object so that an error during a wait frees it. */
typedef struct Attempt {
    Object object;
    struct addrinfo *addresses;
    int descriptor;
} Attempt;

static void drop_descriptor(Attempt *attempt) {
    if (attempt->descriptor >= 0) {
        close(attempt->descriptor);
    }
    attempt->descriptor = -1;
}

static void destroy_attempt(Object *object) {
    Attempt *attempt = (Attempt *)object;
    drop_descriptor(attempt);
    freeaddrinfo(attempt->addresses);
}

/* Takes the last field, after a colon, off the text. */
static Text last_field(Text *text) {
    const char *colon = memrchr(text->bytes, ':', text->length);
    const size_t start = colon == NULL ? 0 : (size_t)(colon - text->bytes) + 1;
    const Text field = text_slice(*text, start, text->length);
    text->length = start == 0 ? 0 : start - 1;
    return field;
}

static Attempt *begin_attempt(Vm *vm, Device *device, Text where) {
    static const ObjectClass class = {"connection attempt", destroy_attempt};
    system_require_trust(vm, "a SOCKET device");
    Value port;
    if (!keyword_is(last_field(&where), "TCP") ||
        !number_parse_canonical(last_field(&where), &port) || port.tag != VALUE_INTEGER ||
        port.integer < 0 || port.integer > UINT16_MAX || where.length >= NI_MAXHOST ||
        memchr(where.bytes, '\0', where.length) != NULL) {
        io_raise(vm, device, "ZSOCKINIT", "needs an address of the form [host:]port:TCP");
    }
    if (where.length > 2 && where.bytes[0] == '[') {
        where = text_slice(where, 1, where.length - 1);
    }
    char host[NI_MAXHOST];
    char service[NI_MAXSERV];
    snprintf(host, sizeof host, "%.*s", TEXT_ARGUMENTS(where));
    snprintf(service, sizeof service, "%d", (int)port.integer);
    const struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
    struct addrinfo *addresses = NULL;
    const int error =
        getaddrinfo(where.length == 0 ? "127.0.0.1" : host, service, &hints, &addresses);
    if (error != 0) {
        Buffer *problem = vm_scratch(vm);
        buffer_format(problem, "cannot find the host %s: %s", host, gai_strerror(error));
        io_raise(vm, device, "ZOPENCONN", buffer_string(problem));
    }
    Attempt *attempt = object_new(&class, sizeof *attempt);
    attempt->addresses = addresses;
    attempt->descriptor = -1;
    vm_hold(vm, value_object(&attempt->object));
    return attempt;
}

/* Each gives 0 or an errno. */
typedef int Action(Vm *vm, int descriptor, const struct addrinfo *address, Deadline deadline);

static int bind_and_listen(UNUSED Vm *vm, int descriptor, const struct addrinfo *address,
                           UNUSED Deadline deadline) {
    setsockopt(descriptor, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int));
    const bool listens = bind(descriptor, address->ai_addr, address->ai_addrlen) == 0 &&
                         listen(descriptor, SOMAXCONN) == 0;
    return listens ? 0 : errno;
}

static int connect_in_time(Vm *vm, int descriptor, const struct addrinfo *address,
                           Deadline deadline) {
    int error = connect(descriptor, address->ai_addr, address->ai_addrlen) == 0 ? 0 : errno;
    if (error == EINPROGRESS) {
        socklen_t size = sizeof error;
        if (!system_wait(vm, &(struct pollfd){.fd = descriptor, .events = POLLOUT}, 1, deadline)) {
            return ETIMEDOUT;
        }
        getsockopt(descriptor, SOL_SOCKET, SO_ERROR, &error, &size);
    }
    fcntl(descriptor, F_SETFL, 0);
    return error;
}

static int try_addresses(Vm *vm, Attempt *attempt, Action *action, Deadline deadline) {
    int error = EADDRNOTAVAIL;
    for (const struct addrinfo *address = attempt->addresses; address != NULL && error != 0;
         address = address->ai_next) {
        drop_descriptor(attempt);
        attempt->descriptor =
            socket(address->ai_family, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
        const int result =
            attempt->descriptor < 0 ? errno : action(vm, attempt->descriptor, address, deadline);
        /* A refusal at one address is worth retrying, whatever the next one says. */
        error = error == ECONNREFUSED && result != 0 ? error : result;
    }
    return error;
}

/* Without a timeout there is one try, whose failure is an error. */
static int establish(Vm *vm, Device *device, Text where, Action *action, Deadline deadline) {
    Attempt *attempt = begin_attempt(vm, device, where);
    system_commit(vm);
    int error = 0;
    while ((error = try_addresses(vm, attempt, action, deadline)) != 0) {
        if (deadline == DEADLINE_NEVER ||
            (error != ECONNREFUSED && error != EADDRINUSE && error != ETIMEDOUT)) {
            io_raise_system(vm, device, error, action == bind_and_listen ? "listen on" : "connect");
        }
        if (!system_pause(vm, deadline)) {
            break;
        }
    }
    int descriptor = -1;
    if (error == 0) {
        descriptor = attempt->descriptor;
        attempt->descriptor = -1;
    }
    value_release(vm_unhold(vm));
    return descriptor;
}

int network_listen(Vm *vm, Device *device, Text where, Deadline deadline) {
    return establish(vm, device, where, bind_and_listen, deadline);
}

int network_connect(Vm *vm, Device *device, Text where, Deadline deadline) {
    return establish(vm, device, where, connect_in_time, deadline);
}

Endpoint network_endpoint(int descriptor, bool remote) {
    Endpoint endpoint = {0};
    struct sockaddr_storage storage;
    struct sockaddr *address = (struct sockaddr *)&storage;
    socklen_t size = sizeof storage;
    char service[NI_MAXSERV];
    const int failed =
        remote ? getpeername(descriptor, address, &size) : getsockname(descriptor, address, &size);
    if (failed == 0 && getnameinfo(address, size, endpoint.address, sizeof endpoint.address,
                                   service, sizeof service, NI_NUMERICHOST | NI_NUMERICSERV) == 0) {
        endpoint.port = (int)strtol(service, NULL, 10);
    }
    return endpoint;
}
