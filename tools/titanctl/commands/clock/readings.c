// SPDX-License-Identifier: GPL-2.0-only
/* What the clock asks the system. */
#include <arpa/inet.h>
#include <ifaddrs.h>
#include <net/if.h>
#include <stdio.h>
#include <string.h>

#include "lib/util.h"
#include "readings.h"

/* A sensor's last digit would flicker if it were read for every blink. */
#define TEMPERATURE_PERIOD_MS 1900

static bool read_number(const char *folder, const char *name, double *number)
{
	const char *text = read_attr(folder, name);

	return text && sscanf(text, "%lf", number) == 1;
}

/* The CPU's zone, or else the first that answers. */
static bool read_zones(double *millidegrees)
{
	bool found = false;

	for (char **zone = list_dir("/sys/class/thermal"); *zone; zone++) {
		const char *type = read_attr(*zone, "type");
		bool cpu = type && (strcasestr(type, "cpu") || streq(type, "x86_pkg_temp"));

		if ((cpu || !found) && read_number(*zone, "temp", millidegrees)) {
			if (cpu)
				return true;
			found = true;
		}
	}
	return found;
}

bool read_temperature(double *degrees)
{
	static double millidegrees;
	static int64_t due;
	static bool found;

	if (monotonic_ms() >= due) {
		found = read_zones(&millidegrees);
		due = monotonic_ms() + TEMPERATURE_PERIOD_MS;
	}
	*degrees = millidegrees / 1000;
	return found;
}

bool read_load(double *load)
{
	return read_number("/proc", "loadavg", load);
}

/* The metric of the interface's best default route, or more than any if it has none. */
static uint64_t default_metric(const char *interface)
{
	char *rest = read_file("/proc/net/route", NULL), name[IF_NAMESIZE];
	unsigned int metric, mask;
	uint64_t best = 1ULL << 32;

	while (rest)
		if (sscanf(strsep(&rest, "\n"), "%15s %*x %*x %*x %*d %*d %u %x", name, &metric,
			   &mask) == 3 && !mask && streq(name, interface) && metric < best)
			best = metric;
	return best;
}

/* The IPv4 address by which others are likeliest to reach this machine. */
const char *read_address(void)
{
	const char *best = NULL;
	uint64_t best_rank = UINT64_MAX;
	struct ifaddrs *all;

	if (getifaddrs(&all))
		return NULL;
	for (const struct ifaddrs *each = all; each; each = each->ifa_next) {
		const char *address;
		uint64_t rank;

		if (!each->ifa_addr || each->ifa_addr->sa_family != AF_INET ||
		    (each->ifa_flags & (IFF_RUNNING | IFF_LOOPBACK)) != IFF_RUNNING)
			continue;
		address = inet_ntoa(((const struct sockaddr_in *)each->ifa_addr)->sin_addr);
		/* An address that the machine gave itself, for want of DHCP, is the last resort. */
		rank = default_metric(each->ifa_name) +
		       (starts_with(address, "169.254.") ? 1ULL << 33 : 0);
		if (rank < best_rank) {
			best = format("%s", address);
			best_rank = rank;
		}
	}
	freeifaddrs(all);
	return best;
}
