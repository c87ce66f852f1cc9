//! Files: every reader of tables and lists ends without a panic, and stops when it is told to.

#![no_main]

mod patience;

use hilbert12::*;

fn read(file: &Input, control: &Control) {
    let _ = Table::units_from(file, None, &Default::default());
    let _ = Table::elliptic_units_from(file, None, &Default::default());
    let _ = Table::points_from(file, None, &Default::default());
    let _ = Table::lseries_from(file, None, None, &Default::default());
    for encoding in [Encoding::JsonLines, Encoding::Csv] {
        let _ = merge(std::slice::from_ref(file), Destination::Stream(&mut Vec::new(), encoding), control);
    }
    let _ = verify(file, &Default::default(), control);
    for kind in [PlotKind::Roots, PlotKind::MiddleCoefficient, PlotKind::Newton] {
        let _ = plot(kind, file, &Default::default(), control);
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| patience::briefly(|control| read(
    &Input::bytes("input", bytes),
    control
)));
