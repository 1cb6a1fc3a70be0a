/* Messages about reading and writing files, and running out of memory. */
