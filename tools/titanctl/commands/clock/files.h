/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef FILES_H
#define FILES_H

#include <stdbool.h>

struct file_options {
	int max_age_ms;		/* 0 for any age */
	bool in_service;
};

struct page_file;

struct page_file *new_page_file(const char *path, const struct file_options *options);
/* These fail if the file is missing, empty or too old. They log why it cannot be read. */
const char *read_first_line(struct page_file *file);
bool read_sensor(struct page_file *file, double *degrees);

#endif
