#! /* no shebang */
[no_std]
