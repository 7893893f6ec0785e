// The log of a package manager: dates, times and versions have fixed shapes.
skip r" +";

Newline = r"\n";
Status = "status";
Install = "install";
Upgrade = "upgrade";
Configure = "configure";
Startup = "startup";
Trigproc = "trigproc";
Nothing = "<none>";
Date = r"[0-9]{4}-[0-9]{2}-[0-9]{2}";
Time = r"[0-9]{2}:[0-9]{2}:[0-9]{2}";
Address = r"[0-9]{1,3}\.[0-9]{1,3}\.[0-9]{1,3}\.[0-9]{1,3}";
Version = r"[0-9][A-Za-z0-9.+~:-]*";
Architecture = r":[a-z][a-z0-9]*";
Word = r"[a-z][a-z0-9.+-]*";
