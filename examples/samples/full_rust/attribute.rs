#! [no_std]
