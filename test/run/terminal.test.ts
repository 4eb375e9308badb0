import { treesBehaveOnTerminal } from "./terminal-rows.js";

treesBehaveOnTerminal();
