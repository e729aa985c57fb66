/* TCP endpoints, written "host:port:TCP" as GT.M has them. */
#ifndef PATOIS_MUMPS_DEVICES_NETWORK_H
#define PATOIS_MUMPS_DEVICES_NETWORK_H

#include "runtime/mumps/devices/device.h"

#include <netinet/in.h>

typedef struct Endpoint {
    char address[INET6_ADDRSTRLEN];
    int port;
} Endpoint;

/* Both give a descriptor, or -1 if the deadline passes while the port is taken or the connection
 * is refused. Without a host, the first listens on the loopback address alone. */
int network_listen(Vm *vm, Device *device, Text where, Deadline deadline);
int network_connect(Vm *vm, Device *device, Text where, Deadline deadline);

/* Empty if there is none. */
Endpoint network_endpoint(int descriptor, bool remote);

#endif
