#procedure hplrefuse(name,what)
* Ends the run at a term that would otherwise give a wrong result.
Print "`name': `what' is not supported: %t";
exit;
#endprocedure
