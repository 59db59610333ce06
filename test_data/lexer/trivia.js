#!/usr/bin/env node
a // crb // separator c /*   */d	/**/ /** doc */
