// SPDX-License-Identifier: GPL-2.0-only
/*
 * The commands that the TM1629 and TM1637 families have in common.
 */
#include <linux/bitops.h>
#include <linux/export.h>

#include "commands.h"

int titan_cmd_send(struct titan_chips *chips, unsigned int chip, u8 command, const u8 *data,
		   unsigned int len)
{
	struct titan_cmd *cmd = to_titan_cmd(chips);

	chips->transactions++;
	chips->bytes += 1 + len;

	return cmd->send(cmd, chip, command, data, len);
}
EXPORT_SYMBOL_GPL(titan_cmd_send);

/* Put a chip in write mode, unless it is known to be there. */
int titan_cmd_write_mode(struct titan_chips *chips, unsigned int chip)
{
	struct titan_cmd *cmd = to_titan_cmd(chips);
	int ret;

	if (test_bit(chip, &cmd->writing))
		return 0;

	ret = titan_cmd_send(chips, chip, TITAN_CMD_WRITE, NULL, 0);
	if (ret)
		return ret;

	__set_bit(chip, &cmd->writing);

	return 0;
}
EXPORT_SYMBOL_GPL(titan_cmd_write_mode);

int titan_cmd_write(struct titan_chips *chips, unsigned int chip, unsigned int offset,
		    const u8 *data, unsigned int len)
{
	int ret;

	ret = titan_cmd_write_mode(chips, chip);
	if (ret)
		return ret;

	return titan_cmd_send(chips, chip, TITAN_CMD_ADDRESS(offset), data, len);
}
EXPORT_SYMBOL_GPL(titan_cmd_write);

int titan_cmd_light(struct titan_chips *chips, unsigned int chip, struct titan_light new,
		    const struct titan_light *old)
{
	u8 command = new.level ? TITAN_CMD_ON(new.level) : TITAN_CMD_OFF;

	return titan_cmd_send(chips, chip, command, NULL, 0);
}
EXPORT_SYMBOL_GPL(titan_cmd_light);
