/** How a lambda's text is meant: the plain form of a verb is code or a template, `f` is a command, `a` is arithmetic. */
export type Form = "code" | "template" | "command" | "arithmetic";
