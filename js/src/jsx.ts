// build.js compiles JSX to calls of these, which take less room than the automatic runtime's.

export { Fragment, h } from "preact";
