// SPDX-License-Identifier: GPL-2.0-only
/* A matrix's framebuffer: one bit per pixel, the lowest bit leftmost, rows padded to bytes. */
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/fb.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "lib/dt.h"
#include "lib/matrix/framebuffer.h"
#include "lib/util.h"

static int row_size(const struct framebuffer *fb)
{
	return (fb->size.width + 7) / 8;
}

static int frame_size(const struct framebuffer *fb)
{
	return row_size(fb) * fb->size.height;
}

const char *framebuffer_open(struct framebuffer *fb, const struct panel *panel)
{
	/* Not panel->framebuffer: the clock's service may have started before that appeared. */
	const char *device = *list_dir(format("%s/graphics", panel->device)), *path;
	const char *name = shell_quote(panel->name);
	struct fb_var_screeninfo screen;
	int fd;

	if (!exists(format("%s/pixels", panel->dir)))
		return format("%s is not a matrix", name);
	if (!device && dt_has(panel->node, "titanmec,no-framebuffer"))
		return format("%s has no framebuffer; remove nofb (titanmec,no-framebuffer) from its overlay",
			      name);
	if (!device)
		return format("%s has no framebuffer; the kernel needs CONFIG_FB_DEFERRED_IO", name);

	path = format("/dev/%s", base_name(device));
	fd = open(path, O_RDWR | O_CLOEXEC);
	if (fd < 0)
		return format("cannot open %s: %s%s", path, strerror(errno),
			      errno == EACCES ? "; join the video group, or use sudo" : "");
	if (ioctl(fd, FBIOGET_VSCREENINFO, &screen))
		err(1, "cannot read the size of %s", path);

	*fb = (struct framebuffer){ panel, fd, { screen.xres, screen.yres }, NULL };
	fb->written = must_alloc(calloc(1, frame_size(fb)));
	return NULL;
}

bool framebuffer_write(struct framebuffer *fb, const struct bitmap *bitmap)
{
	memset(fb->written, 0, frame_size(fb));
	for (int y = 0; y < fb->size.height; y++)
		for (int x = 0; x < fb->size.width; x++)
			fb->written[y * row_size(fb) + x / 8] |= bitmap_get(bitmap, x, y) << x % 8;
	return framebuffer_rewrite(fb);
}

bool framebuffer_rewrite(const struct framebuffer *fb)
{
	return pwrite(fb->fd, fb->written, frame_size(fb), 0) >= 0;
}

bool framebuffer_intact(const struct framebuffer *fb)
{
	uint8_t *frame = arena_calloc(1, frame_size(fb));

	return streq(read_attr(fb->panel->dir, "message"), "") &&
	       pread(fb->fd, frame, frame_size(fb), 0) == frame_size(fb) &&
	       !memcmp(frame, fb->written, frame_size(fb));
}
