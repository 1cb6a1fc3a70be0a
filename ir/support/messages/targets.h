/* Messages about target tables and plug-ins. */
