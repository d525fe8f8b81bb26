//! Models, curves, scenes and text records, as people and other programs save them.

mod layouts;
mod programs;
mod reading;
