//! Other people's files, which are not in the repository. WAVETRAIN_PUBLIC_DATA names their folder.

mod analyses;
mod folder;
mod planets;
mod quake;
mod readers;
mod sites;
mod tables;
