# SPDX-License-Identifier: GPL-2.0-only
# Print the rows of chip.c's table, given the sources in drivers/chips/.

# The nth number after the "=" of an initializer.
function number(n, fields) {
	split(substr($0, index($0, "=")), fields, /[^0-9]+/)
	return fields[n + 1]
}

FNR == 1 {
	module = FILENAME
	sub(/.*\/chips\//, "", module)
	sub(/[\/.].*/, "", module)
}

/^static struct i2c_driver /		{ on_i2c[module] = 1 }
/^#define [A-Z0-9]+_KEY_COLS/		{ family_columns[module] = $3 }
/^static const struct .*_chip = [{]/	{ chip = $5 }
chip && /\.keys = [{]/			{ rows[chip] = number(1); columns[chip] = number(2) }
chip && /\.key_rows = /			{ rows[chip] = number(1) }
chip && /\.key_cols = /			{ columns[chip] = number(1) }
/^[}];/					{ chip = "" }

/\.compatible = "/ {
	split($0, quoted, "\"")
	compatibles[++count] = quoted[2]
	modules[count] = module
	data[count] = match($0, /&[a-z0-9_]+/) ? substr($0, RSTART + 1, RLENGTH - 1) : ""
}

END {
	for (i = 1; i <= count; i++) {
		model = chip = data[i]
		sub(/_chip$/, "", model)
		# Another vendor's name for a chip has no overlay flag of its own.
		clone = model != "" && compatibles[i] !~ "^titanmec,|," model "$"
		printf "{ \"%s\", \"%s\", %s, { %d, %d }, %s },\n", compatibles[i], modules[i],
		       on_i2c[modules[i]] ? "ON_I2C" : "ON_GPIO", rows[chip],
		       rows[chip] && !columns[chip] ? family_columns[modules[i]] : columns[chip],
		       clone ? "\"" model "\"" : "NULL"
	}
}
