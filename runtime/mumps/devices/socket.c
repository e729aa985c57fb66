/* SOCKET devices. One holds any number of sockets, each known by a handle, of which one is current.
 * Only the current socket has output pending: it is flushed before another takes its place. */
#include "runtime/mumps/devices/network.h"

#include <errno.h>
#include <netinet/tcp.h>
#include <unistd.h>

typedef struct Socket {
    Channel channel; /* first, so that the device's channel is its current socket */
    Value handle;
    int descriptor;
    bool listens;
    bool was_accepted;
} Socket;

typedef struct SocketDevice {
    Device device;
    VECTOR(Socket *) sockets;
    VECTOR(struct pollfd) watched;
    size_t last_served; /* WRITE /WAIT starts after it, so that no socket is starved */
} SocketDevice;

static Socket *current_socket(const Device *device) {
    return (Socket *)device->channel;
}

static void make_current(Vm *vm, Device *device, Socket *socket) {
    io_flush(vm, device);
    device->channel = socket == NULL ? NULL : &socket->channel;
    device->writing = false;
    device->status.at_end = false;
}

static Socket *add_socket(Device *device, int descriptor, Text handle, bool listens) {
    Socket *socket = memory_allocate_zeroed(1, sizeof *socket);
    socket->descriptor = descriptor;
    socket->listens = listens;
    socket->handle = string_from_text(handle.length == 0 ? TEXT("h") : handle);
    if (handle.length == 0) {
        char space[INTEGER_TEXT_SIZE];
        string_append(&socket->handle, text_from_integer(++device->devices->sockets_made, space));
    }
    channel_open(&socket->channel, device->devices, listens ? -1 : descriptor,
                 listens ? -1 : descriptor);
    channel_set_delimiters(&socket->channel, TEXT(""));
    /* Output is gathered here already. */
    setsockopt(descriptor, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
    VECTOR_PUSH(&((SocketDevice *)device)->sockets, socket);
    return socket;
}

static void free_socket(Socket *socket) {
    channel_free(&socket->channel);
    if (socket->descriptor > STDIN_FILENO) {
        close(socket->descriptor);
    }
    value_release(socket->handle);
    memory_free(socket);
}

static Socket *find_socket(const Device *device, Text handle) {
    const SocketDevice *owner = (const SocketDevice *)device;
    for (size_t index = 0; owner != NULL && index < owner->sockets.count; index++) {
        if (text_equal(string_text(&owner->sockets.items[index]->handle), handle)) {
            return owner->sockets.items[index];
        }
    }
    return NULL;
}

static Socket *require_socket(Vm *vm, const Device *device, Text handle) {
    Socket *socket = find_socket(device, handle);
    if (socket == NULL) {
        vm_raise(vm, "ZSOCKNOTFND", "there is no socket '%.*s' there", TEXT_ARGUMENTS(handle));
    }
    return socket;
}

static Socket *take_socket(Vm *vm, Device *device, Text handle) {
    SocketDevice *owner = (SocketDevice *)device;
    Socket *socket = require_socket(vm, device, handle);
    io_flush(vm, device);
    size_t kept = 0;
    for (size_t index = 0; index < owner->sockets.count; index++) {
        if (owner->sockets.items[index] != socket) {
            owner->sockets.items[kept++] = owner->sockets.items[index];
        }
    }
    owner->sockets.count = kept;
    if (socket == current_socket(device)) {
        make_current(vm, device, kept == 0 ? NULL : VECTOR_LAST(&owner->sockets));
    }
    return socket;
}

/* EVENT|handle|address, or for a listener its port. */
static void append_event(Buffer *out, const char *event, const Socket *socket) {
    const Endpoint endpoint = network_endpoint(socket->descriptor, !socket->listens);
    buffer_format(out, "%s|%.*s|", event, TEXT_ARGUMENTS(string_text(&socket->handle)));
    if (socket->listens) {
        buffer_format(out, "%d", endpoint.port);
    } else {
        buffer_append_string(out, endpoint.address);
    }
}

static void announce(Vm *vm, Device *device, const char *event, Socket *socket) {
    make_current(vm, device, socket);
    Buffer *key = vm_scratch(vm);
    append_event(key, event, socket);
    value_replace(&device->status.key, string_from_text(buffer_text(key)));
}

static void move_between_devices(Vm *vm, Device *device, const Parameters *parameters) {
    MumpsDevices *devices = device->devices;
    NumberText space;
    if (parameters_have(parameters, PARAMETER_DETACH)) {
        Socket *socket =
            take_socket(vm, device, parameters_text(parameters, PARAMETER_DETACH, &space));
        if (devices->pool == NULL) {
            devices->pool = io_create(devices, &socket_class, TEXT("socketpool"));
        }
        VECTOR_PUSH(&((SocketDevice *)devices->pool)->sockets, socket);
    } else if (parameters_have(parameters, PARAMETER_ATTACH) && device->is_open) {
        Socket *socket =
            take_socket(vm, devices->pool, parameters_text(parameters, PARAMETER_ATTACH, &space));
        VECTOR_PUSH(&((SocketDevice *)device)->sockets, socket);
        make_current(vm, device, socket);
    }
}

static void apply_settings(Vm *vm, Device *device, const Parameters *parameters) {
    NumberText space;
    if (parameters_have(parameters, PARAMETER_SOCKET)) {
        make_current(
            vm, device,
            require_socket(vm, device, parameters_text(parameters, PARAMETER_SOCKET, &space)));
    }
    if (parameters->of[PARAMETER_DELIMITER].place != 0 && device->channel != NULL) {
        channel_set_delimiters(device->channel,
                               parameters_text(parameters, PARAMETER_DELIMITER, &space));
    }
    if (parameters->of[PARAMETER_ZFF].place != 0) {
        value_replace(&device->page_break,
                      string_from_text(parameters_text(parameters, PARAMETER_ZFF, &space)));
    }
    if (parameters->of[PARAMETER_IOERROR].place != 0) {
        device->quiet =
            !keyword_begins(parameters_text(parameters, PARAMETER_IOERROR, &space), "T");
    }
}

static void set_defaults(Device *device) {
    device->quiet = device->short_read = true;
    value_replace(&device->page_break, string_empty());
}

static bool open_socket(Vm *vm, Device *device, const Parameters *parameters, Deadline deadline) {
    system_require_trust(vm, "a SOCKET device");
    if (!device->is_open) {
        set_defaults(device);
    }
    const bool listens = parameters_have(parameters, PARAMETER_LISTEN);
    if (listens || parameters_have(parameters, PARAMETER_CONNECT)) {
        NumberText spaces[2];
        const Text handle = parameters_text(parameters, PARAMETER_ATTACH, &spaces[0]);
        const Text where =
            parameters_text(parameters, listens ? PARAMETER_LISTEN : PARAMETER_CONNECT, &spaces[1]);
        if (find_socket(device, handle) != NULL) {
            io_raise(vm, device, "ZSOCKINIT", "already has a socket with this handle");
        }
        const int descriptor =
            (listens ? network_listen : network_connect)(vm, device, where, deadline);
        if (descriptor < 0) {
            return false;
        }
        announce(vm, device, listens ? "LISTENING" : "ESTABLISHED",
                 add_socket(device, descriptor, handle, listens));
    } else {
        move_between_devices(vm, device, parameters);
    }
    apply_settings(vm, device, parameters);
    return true;
}

static void use_socket(Vm *vm, Device *device, const Parameters *parameters) {
    open_socket(vm, device, parameters, DEADLINE_NEVER);
}

void socket_adopt_standard(Device *device) {
    set_defaults(device);
    Socket *socket = add_socket(device, STDIN_FILENO, TEXT(""), false);
    socket->was_accepted = true;
    announce(device->devices->mumps->vm, device, "ESTABLISHED", socket);
}

int devices_take_socket(Vm *vm, Text handle) {
    Socket *socket = take_socket(vm, devices_of(vm)->pool, handle);
    const int descriptor = socket->descriptor;
    socket->descriptor = -1;
    free_socket(socket);
    return descriptor;
}

static bool close_socket(Vm *vm, Device *device, const Parameters *parameters) {
    if (!parameters_have(parameters, PARAMETER_SOCKET)) {
        return true;
    }
    NumberText space;
    free_socket(take_socket(vm, device, parameters_text(parameters, PARAMETER_SOCKET, &space)));
    return false;
}

static void release_sockets(Device *device) {
    SocketDevice *owner = (SocketDevice *)device;
    for (size_t index = 0; index < owner->sockets.count; index++) {
        free_socket(owner->sockets.items[index]);
    }
    VECTOR_FREE(&owner->sockets);
    VECTOR_FREE(&owner->watched);
}

static bool is_ready(const Socket *socket) {
    return channel_unread(&socket->channel).length != 0 ||
           poll(&(struct pollfd){.fd = socket->descriptor, .events = POLLIN}, 1, 0) > 0;
}

/* A connection inherits its listener's delimiters. False if another process took it first. */
static bool accept_connection(Vm *vm, Device *device, const Socket *listener) {
    const int descriptor = accept4(listener->descriptor, NULL, NULL, SOCK_CLOEXEC);
    if (descriptor < 0) {
        if (errno != EAGAIN && errno != ECONNABORTED && errno != EINTR) {
            io_raise_system(vm, device, errno, "accept a connection on");
        }
        return false;
    }
    Socket *socket = add_socket(device, descriptor, TEXT(""), false);
    socket->was_accepted = true;
    for (size_t index = 0; index < listener->channel.delimiters.count; index++) {
        VECTOR_PUSH(&socket->channel.delimiters,
                    value_copy(&listener->channel.delimiters.items[index]));
    }
    announce(vm, device, "CONNECT", socket);
    return true;
}

static bool serve_ready_socket(Vm *vm, SocketDevice *owner) {
    const size_t count = owner->sockets.count;
    for (size_t turn = 0; turn < count; turn++) {
        owner->last_served = (owner->last_served + 1) % count;
        Socket *socket = owner->sockets.items[owner->last_served];
        if (!is_ready(socket)) {
            continue;
        }
        if (!socket->listens) {
            announce(vm, &owner->device, "READ", socket);
            return true;
        }
        if (accept_connection(vm, &owner->device, socket)) {
            return true;
        }
    }
    return false;
}

static bool wait_for_event(Vm *vm, SocketDevice *owner, Deadline deadline) {
    if (owner->sockets.count == 0) {
        io_raise(vm, &owner->device, "ZNOSOCKETINDEV", "has no socket");
    }
    value_replace(&owner->device.status.key, string_empty());
    owner->watched.count = 0;
    for (size_t index = 0; index < owner->sockets.count; index++) {
        VECTOR_PUSH(&owner->watched, (struct pollfd){.fd = owner->sockets.items[index]->descriptor,
                                                     .events = POLLIN});
    }
    while (!serve_ready_socket(vm, owner)) {
        if (!system_wait(vm, owner->watched.items, owner->watched.count, deadline)) {
            return false;
        }
    }
    return true;
}

static bool control_socket(Vm *vm, Device *device, Text name, Value *const *arguments,
                           size_t count) {
    const Value *first = optional(arguments, count, 0);
    const Socket *socket = current_socket(device);
    if (keyword_is(name, "WAIT")) {
        const bool happened = wait_for_event(vm, (SocketDevice *)device, deadline_after(vm, first));
        if (first != NULL) {
            system_set_test(vm, happened);
        }
        return true;
    }
    if (keyword_is(name, "LISTEN") && (socket == NULL || !socket->listens)) {
        io_raise(vm, device, "ZSOCKINIT", "has no current socket that listens");
    }
    /* The queue of connections is always as long as the system allows. */
    return keyword_is(name, "LISTEN");
}

static void describe_sockets(const Device *device, Buffer *out) {
    const SocketDevice *owner = (const SocketDevice *)device;
    buffer_format(out, "TOTAL=%zu ", owner->sockets.count);
    for (size_t index = 0; index < owner->sockets.count; index++) {
        const Socket *socket = owner->sockets.items[index];
        const Endpoint local = network_endpoint(socket->descriptor, false);
        const Endpoint remote = network_endpoint(socket->descriptor, true);
        buffer_format(out, "\n        SOCKET[%zu]=%.*s DESC=%d ", index,
                      TEXT_ARGUMENTS(string_text(&socket->handle)), socket->descriptor);
        if (socket->listens) {
            buffer_format(out, "LISTENING PASSIVE PORT=%d ", local.port);
        } else {
            buffer_format(out, "CONNECTED ACTIVE REMOTE=%s@%d LOCAL=%s@%d ", remote.address,
                          remote.port, local.address, local.port);
        }
    }
}

static void list_ready_sockets(const Device *device, Buffer *out) {
    const SocketDevice *owner = (const SocketDevice *)device;
    for (size_t index = 0; index < owner->sockets.count; index++) {
        const Socket *socket = owner->sockets.items[index];
        if (is_ready(socket)) {
            buffer_append_string(out, out->length == 0 ? "" : ";");
            append_event(out, socket->listens ? "LISTENING" : "READ", socket);
        }
    }
}

static Value socket_item(Vm *vm, const Socket *socket, Text item, int64_t delimiter) {
    const bool remote = keyword_begins(item, "REMOTE");
    if (remote || keyword_begins(item, "LOCAL")) {
        const Endpoint endpoint = network_endpoint(socket->descriptor, remote);
        return keyword_is(item, "LOCALPORT") || keyword_is(item, "REMOTEPORT")
                   ? value_integer(endpoint.port)
                   : string_from_text(text_from(endpoint.address));
    }
    if (keyword_is(item, "SOCKETHANDLE")) {
        return value_copy(&socket->handle);
    }
    if (keyword_is(item, "DESCRIPTOR")) {
        return value_integer(socket->descriptor);
    }
    if (keyword_is(item, "STATE")) {
        return string_from_text(socket->listens ? TEXT("LISTENING") : TEXT("CONNECTED"));
    }
    if (keyword_is(item, "HOWCREATED")) {
        return string_from_text(text_from(socket->listens        ? "LISTEN"
                                          : socket->was_accepted ? "ACCEPTED"
                                                                 : "CONNECT"));
    }
    if (!keyword_is(item, "DELIMITER")) {
        vm_raise(vm, "ZUNIMPLOP", "$ZSOCKET does not support '%.*s'", TEXT_ARGUMENTS(item));
    }
    if (delimiter < 0) {
        return value_integer((int64_t)socket->channel.delimiters.count);
    }
    return (size_t)delimiter < socket->channel.delimiters.count
               ? value_copy(&socket->channel.delimiters.items[delimiter])
               : string_empty();
}

NATIVE(host_socket) {
    NumberText spaces[3];
    const Text name = is_given(in[0]) ? mumps_text(in[0], &spaces[0]) : TEXT("");
    const Text item = mumps_text(in[1], &spaces[1]);
    const Device *device =
        name.length == 0 ? devices_of(vm)->current : io_find(devices_of(vm), name);
    if (device == NULL || device->class != &socket_class) {
        vm_raise(vm, "ZIONOTOPEN", "$ZSOCKET needs an open SOCKET device");
    }
    const SocketDevice *owner = (const SocketDevice *)device;
    const Value *which = optional(in, count, 2);
    if (keyword_is(item, "NUMBER")) {
        return value_integer((int64_t)owner->sockets.count);
    }
    const bool wants_index = keyword_is(item, "INDEX") || keyword_is(item, "CURRENTINDEX");
    const Socket *socket = current_socket(device);
    if (which != NULL && wants_index) {
        socket = find_socket(device, mumps_text(which, &spaces[2]));
    } else if (which != NULL) {
        const uint64_t index = (uint64_t)mumps_integer(vm, which);
        socket = index < owner->sockets.count ? owner->sockets.items[index] : NULL;
    }
    if (socket == NULL) {
        return string_empty();
    }
    if (!wants_index) {
        return socket_item(vm, socket, item,
                           optional(in, count, 3) ? mumps_integer(vm, in[3]) : -1);
    }
    int64_t index = 0;
    while (owner->sockets.items[index] != socket) {
        index++;
    }
    return value_integer(index);
}

const DeviceClass socket_class = {
    .name = "SOCKET",
    .size = sizeof(SocketDevice),
    .is_stream = true,
    .open = open_socket,
    .use = use_socket,
    .close = close_socket,
    .release = release_sockets,
    .control = control_socket,
    .describe = describe_sockets,
    .position = list_ready_sockets,
};
