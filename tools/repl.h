/* The prompt. */
#ifndef PATOIS_TOOLS_REPL_H
#define PATOIS_TOOLS_REPL_H

/* Opens the prompt inside a program that is running in this Session. It returns when the dialect
 * says that the prompt is over, when the program halts, or at the end of the input. */
void repl_break(void *session);

#endif
