* The last stage on the command line.
Off Statistics;
Local Result = M2;
Print;
.end
