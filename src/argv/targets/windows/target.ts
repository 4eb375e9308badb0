export { bat, cmd } from "../cmd/target.js";
export { powershell } from "../powershell/target.js";
export { windows } from "./process.js";
