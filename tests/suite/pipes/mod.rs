//! Pipes, gzip, folders and foreign formats as inputs; and outputs that harm nothing.

mod folders;
mod foreign;
mod harm;
mod inputs;
mod outputs;
mod samples;
