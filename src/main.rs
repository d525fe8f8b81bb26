//! The `wavetrain` program.

fn main() -> std::process::ExitCode {
    wavetrain::run_program()
}
