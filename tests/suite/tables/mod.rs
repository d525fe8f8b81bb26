//! Models, curves, scenes and text records, as people and other programs save them.

mod columns;
mod converting;
mod curve_headings;
mod layouts;
mod model_headings;
mod planets;
mod programs;
mod reading;
mod targets;
