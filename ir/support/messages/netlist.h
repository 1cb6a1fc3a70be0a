/* Messages about loops, budgets and the size of a netlist. */
