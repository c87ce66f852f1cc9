//! From the arguments of each command to a call of the library.

use crate::Outcome;
use crate::args::{Cli, Command};
use crate::render::{Report, text};
use clap::CommandFactory;
use hilbert12::{Control, NarrowClassGroup, Result, UnitOptions, brumer_stark_unit};

pub fn run(cli: &Cli, control: &Control) -> Result<Outcome> {
    let output = match &cli.command {
        Command::Unit(args) => {
            let mut options = UnitOptions::default();
            (options.p, options.conjugates) = (args.p, args.conjugates);
            let unit = brumer_stark_unit(args.field.d.parse()?, &options, control)?;
            Report::new(unit.record(), "polynomial").render(cli.format, || text::unit(&unit))
        }
        Command::ClassGroup(field) => {
            let group = NarrowClassGroup::new(field.d.parse()?);
            Report::new(group.record(), "classes").render(cli.format, || text::class_group(&group))
        }
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Cli::command(), "hilbert12", &mut script);
            String::from_utf8_lossy(&script).into_owned()
        }
    };
    Ok(output.into())
}
