//! The integration tests, in one program so that they link once.

#[cfg(target_os = "linux")]
mod cards;
mod commands;
mod complete;
mod earthquakes;
mod faults;
mod figures;
mod ground_motion;
mod guided;
mod incidence;
mod layers;
mod layout;
mod library;
mod limits;
mod manual;
mod masw;
mod methods;
mod periods;
mod pipes;
#[cfg(target_os = "linux")]
mod progress;
mod properties;
mod public_data;
mod records;
mod released;
mod scenes;
mod sites;
mod sketches;
mod support;
mod surveys;
mod tables;
#[cfg(all(feature = "viewer", target_os = "linux"))]
mod window;
