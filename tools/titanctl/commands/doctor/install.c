// SPDX-License-Identifier: GPL-2.0-only
/* Whether the modules and the udev rule are installed and in use. */
#include <grp.h>
#include <pwd.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "lib/util.h"
#include "doctor.h"

static bool has_module(const char *dir, const char *module)
{
	const char *index = read_file(format("%s/modules.dep", dir), NULL);

	return index && strstr(index, format("/%s.ko", module));
}

bool check_module(const char *module, enum bus bus)
{
	struct utsname kernel;

	if (exists(format("/sys/bus/%s/drivers/%s", bus_name(bus), module)))
		return report_ok(format("the module %s is loaded", module));
	if (bus == ON_SPI && exists(format("/sys/module/%s", module)))
		return problem(format("the loaded module %s was built without SPI", module),
			       INSTALL "\nThen reboot. The kernel needs CONFIG_SPI.");
	uname(&kernel);
	if (has_module(format("/lib/modules/%s", kernel.release), module))
		return problem(format("the module %s is installed but not loaded", module),
			       format("Run: sudo modprobe %s", module));
	for (char **other = list_dir("/lib/modules"); *other; other++)
		if (has_module(*other, module))
			return problem(format("the module %s is built for kernel %s, but not for %s",
					      module, base_name(*other), kernel.release),
				       format("Run: sudo dkms autoinstall && sudo modprobe %s", module));
	return problem(format("the module %s is not installed", module), INSTALL);
}

/* The files are read directly, since getgrgid() does not work in a static program. */
static const struct group *find_group(gid_t gid)
{
	FILE *file = fopen("/etc/group", "r");
	const struct group *group = NULL;

	while (file && (group = fgetgrent(file)) && group->gr_gid != gid)
		;
	if (file)
		fclose(file);
	return group;
}

static const char *user_name(void)
{
	FILE *file = fopen("/etc/passwd", "r");
	const struct passwd *user = NULL;

	while (file && (user = fgetpwent(file)) && user->pw_uid != getuid())
		;
	if (file)
		fclose(file);
	return user ? user->pw_name : NULL;
}

static bool check_access(const char *path, bool write)
{
	const char *what = format("you may not %s %s", write ? "write" : "read", path);
	const char *user = user_name();
	const struct group *group;
	struct stat file;

	if (!access(path, write ? W_OK : R_OK))
		return true;
	if (stat(path, &file) || !file.st_gid || !(file.st_mode & (write ? S_IWGRP : S_IRGRP)))
		return problem(format("%s: the udev rule has not been applied", what),
			       INSTALL "\nThen run: sudo udevadm trigger");
	group = find_group(file.st_gid);
	for (char **member = group ? group->gr_mem : NULL; member && *member; member++)
		if (streq(*member, user))
			return problem(format("%s: you joined the group %s after logging in", what,
					      group->gr_name), "Log out and in again.");
	return problem(format("%s: you are not in its group", what),
		       format("Run: sudo usermod -aG %s %s\nThen log out and in again.",
			      group ? shell_quote(group->gr_name) : format("%u", file.st_gid),
			      user ? shell_quote(user) : "\"$USER\""));
}

bool check_permissions(const struct panel *panel)
{
	/* These share one group, so only the first failure is reported. */
	bool ok = check_access(format("%s/frame", panel->dir), true) &&
		  check_access(format("%s/brightness", panel->dir), true) &&
		  (!panel->framebuffer || check_access(panel->framebuffer, true));

	for (char **led = panel->leds; ok && *led; led++)
		ok = check_access(format("%s/brightness", *led), true);
	if (panel->event)
		ok &= check_access(panel->event, false);
	return ok && report_ok(getuid() ? "you may use its files" :
				     "root may use its files; run this without sudo to check your own");
}
