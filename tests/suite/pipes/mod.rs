//! Pipes, gzip, folders and foreign formats as inputs; and outputs that harm nothing.

mod folders;
mod foreign;
mod inputs;
mod samples;
