/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef FRAMEBUFFER_H
#define FRAMEBUFFER_H

#include "lib/matrix/bitmap.h"
#include "lib/panel.h"

struct framebuffer {
	const struct panel *panel;
	int fd;
	struct size size;
	uint8_t *written;	/* the last frame */
};

/* Returns NULL, or what is missing. @fb is not in the arena, and is never closed. */
const char *framebuffer_open(struct framebuffer *fb, const struct panel *panel);
/* Shows @bitmap, of the panel's size. False with errno set on failure. */
bool framebuffer_write(struct framebuffer *fb, const struct bitmap *bitmap);
/* The same for the last frame. */
bool framebuffer_rewrite(const struct framebuffer *fb);
/* Whether no message or other picture has replaced the last frame. */
bool framebuffer_intact(const struct framebuffer *fb);

#endif
