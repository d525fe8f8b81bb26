//! Picks on the dispersion image, and layers fitted to the record.

use super::session::Session;
use crate::support::*;
use wavetrain::{CurvePoint, Units, WaveType, read_curve, read_model};

const LEFT_BUTTON: u32 = 1;
const RIGHT_BUTTON: u32 = 3;
/// The buttons over the image.
const CLEAR: &str = "mousemove 455 80 sleep 0.3 click 1";
const FIT: &str = "mousemove 600 80 sleep 0.3 click 1";
/// Two points beside the fundamental's ridge, and a line across it between them.
const ALONG: [[u32; 2]; 2] = [[560, 290], [660, 299]];
const ACROSS: [[u32; 2]; 2] = [[610, 265], [610, 325]];

fn open() -> Session {
    let desk = Desk::new();
    desk.write(
        "site.csv",
        "thickness,vp,vs,density,qp,qs\n4,300,150,1800,60,30\n0,700,350,1900,60,30\n",
    );
    desk.run(
        "render hammer --set method=complete --set medium.file=site.csv \
         --set 'receivers.distances={first=6,last=52,count=24}' --set time.samples=800 -o shot.sgy",
    );
    let session = Session::ready(desk, "", "shot.sgy --set image.style=density");
    session.after(|| session.send("key d"));
    session
}

fn saved(session: &Session, number: u32) -> Vec<CurvePoint> {
    let path = session.desk.path(&format!("picks-{number}.csv"));
    session.send("key p");
    wait_until("the picks are saved", || path.exists());
    session.send("key Escape");
    read_curve(path, Units::Metres).unwrap()
}

#[test]
fn picks_are_drawn_on_their_ridge_erased_and_saved() {
    let session = open();
    let automatic = saved(&session, 1);

    session.send(CLEAR);
    session.drag(ALONG[0], ALONG[1], LEFT_BUTTON);
    let drawn = saved(&session, 2);
    assert!(drawn.len() > 10 && drawn.len() < automatic.len() / 2, "{}", drawn.len());
    let site = read_model(session.desk.path("site.csv"), Units::Metres).unwrap();
    for pick in &drawn {
        let modes = site.phase_velocities(WaveType::Rayleigh, &[pick.frequency], 1).unwrap();
        assert_close(pick.velocity, modes[0][0], 0.025);
    }

    session.drag(ACROSS[0], ACROSS[1], RIGHT_BUTTON);
    let left = saved(&session, 3);
    assert!(left.len() < drawn.len() && left.iter().all(|pick| drawn.contains(pick)));
    assert_eq!([left[0], left[left.len() - 1]], [drawn[0], drawn[drawn.len() - 1]]);
    session.quit();
}

#[test]
fn a_button_fits_the_layers_to_the_record() {
    let session = open();
    session.send(FIT);
    // The view is saved until it has the fitted layers, of which hammer's own are far off.
    let mut number = 0;
    wait_until("the layers are fitted", || {
        number += 1;
        session.send("sleep 3 key s");
        let path = session.desk.path(&format!("view-{number}.toml"));
        wait_until("the view is saved", || path.exists());
        std::fs::read_to_string(path).unwrap().contains("method = \"complete\"")
    });

    session.desk.run(&format!(
        "dispersion view-{number}.toml --frequencies 10:50:5 --modes 1 -o fitted.dsp"
    ));
    let site = read_model(session.desk.path("site.csv"), Units::Metres).unwrap();
    for point in read_curve(session.desk.path("fitted.dsp"), Units::Metres)
        .unwrap()
        .iter()
        .filter(|own| own.kind == wavetrain::VelocityKind::Phase)
    {
        let modes = site.phase_velocities(WaveType::Rayleigh, &[point.frequency], 1).unwrap();
        assert_close(point.velocity, modes[0][0], 0.025);
    }
    assert_eq!(session.quit()["method"], "complete");
}
