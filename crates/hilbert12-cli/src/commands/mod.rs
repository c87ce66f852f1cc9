//! From the arguments of each command to a call of the library.

mod lfunctions;

use crate::Outcome;
use crate::args::{self, Cli, Command, PlotArgs, TableArgs, TableKind};
use crate::files;
use crate::render::{Report, text};
use clap::CommandFactory;
use hilbert12::*;
use std::path::Path;

pub fn run(cli: &Cli, control: &Control) -> Result<Outcome> {
    let output = match &cli.command {
        Command::Unit(args) => {
            let mut options = unit_options(args.method);
            (options.p, options.conjugates) = (args.p, args.conjugates);
            let unit = brumer_stark_unit(args.field.d.parse()?, &options, control)?;
            Report::new(unit.record(), "polynomial").render(cli.format, || text::unit(&unit))
        }
        Command::ClassGroup(field) => {
            let group = NarrowClassGroup::new(field.d.parse()?);
            Report::new(group.record(), "classes").render(cli.format, || text::class_group(&group))
        }
        Command::ClassField(args) => {
            let mut options = ClassFieldOptions::default();
            (options.narrow, options.single, options.reduce) = (args.narrow, args.single, args.reduce);
            let field = class_field(args.field.d.parse()?, &options, control)?;
            Report::new(field.record(), "polynomials").render(cli.format, || text::class_field(&field))
        }
        Command::EllipticUnit { field, p, choices, conjugates } => {
            let mut options = elliptic_options(choices)?;
            options.conjugates = *conjugates;
            let unit = elliptic_unit(field.d.parse()?, *p, &options, control)?;
            Report::new(unit.record(), "polynomial").render(cli.format, || text::elliptic_unit(&unit))
        }
        Command::Point(args) => {
            let (curve, d) = (args.curve.parse()?, parse_discriminant(&args.d)?);
            let mut options = point_options(cli, &args.choices);
            options.precision = args.precision;
            options.method = match args.method {
                args::PointMethod::Symbols => PointMethod::Symbols,
                args::PointMethod::Riemann => PointMethod::Riemann,
                args::PointMethod::Diagonal => PointMethod::Diagonal,
            };
            if args.local || options.method == PointMethod::Riemann {
                let points = local_points(&curve, d, &options, control)?;
                Report::new(points.record(), "points").render(cli.format, || text::local_points(&points))
            } else {
                let point = point(&curve, d, &options, control)?;
                Report::new(point.record(), "x_polynomial").render(cli.format, || text::point(&point))
            }
        }
        Command::Moments { curve, precision, sign } => {
            let moments = moments(&curve.parse()?, *sign, *precision, &cache(cli), control)?;
            Report::new(moments.record(), "moments").render(cli.format, || text::moments(&moments))
        }
        Command::Lvalue(args) => lfunctions::value(args, cli.format, control)?,
        Command::Lseries(args) => lfunctions::series(args, cli.format, control)?,
        Command::Spectral(args) => lfunctions::form(args, cli.format, control)?,
        Command::Table(kind) => {
            let (table, args) = define_table(cli, kind)?;
            return write_rows(cli, &args.output, control, |to| table.write(to, args.shard, control));
        }
        Command::Merge { files, output } => {
            let shards = files.iter().map(|path| files::input(path)).collect::<Result<Vec<_>>>()?;
            return write_rows(cli, output, control, |to| merge(&shards, to, control));
        }
        Command::Verify { file, prove } => return verify_table(cli, file, *prove, control),
        Command::Plot(args) => draw(args, control)?,
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Cli::command(), "hilbert12", &mut script);
            String::from_utf8_lossy(&script).into_owned()
        }
    };
    Ok(output.into())
}

fn cache(cli: &Cli) -> Cache {
    if cli.no_cache { Cache::none() } else { Cache::standard() }
}

fn unit_options(method: args::UnitMethod) -> UnitOptions {
    let mut options = UnitOptions::default();
    options.method = match method {
        args::UnitMethod::Zagier => UnitMethod::Zagier,
        args::UnitMethod::Diagonal => UnitMethod::Diagonal,
    };
    options
}

fn elliptic_options(choices: &args::EllipticChoices) -> Result<EllipticUnitOptions> {
    let alpha = |level| {
        choices.exponents.as_ref().map_or(ModularUnit::of_level(level), |n| ModularUnit::new(level, n))
    };
    let mut options = EllipticUnitOptions::default();
    (options.alpha, options.largest_root) = (choices.level.map(alpha).transpose()?, choices.largest_root);
    Ok(options)
}

fn point_options(cli: &Cli, choices: &args::PointChoices) -> PointOptions {
    let mut options = PointOptions::default();
    options.sign = choices.sign;
    options.multiple = choices.multiple;
    options.unit = choices.unit;
    options.max_precision = choices.max_precision;
    options.gross_zagier = choices.gross_zagier;
    options.cache = cache(cli);
    options
}

fn define_table<'a>(cli: &Cli, kind: &'a TableKind) -> Result<(Table, &'a TableArgs)> {
    let range = |args: &TableArgs| args.min..=args.max.expect("clap asks for --max or --input");
    let list = |args: &TableArgs| args.input.as_deref().map(files::input).transpose();
    Ok(match kind {
        TableKind::Units { table: args, p, method } => {
            let (options, primes) =
                (unit_options(*method), || p.as_ref().expect("clap asks for -p or --input"));
            match list(args)? {
                Some(list) => (Table::units_from(&list, p.as_ref(), &options)?, args),
                None => (Table::units(range(args), primes(), &options)?, args),
            }
        }
        TableKind::EllipticUnits { table: args, p, choices } => {
            let options = elliptic_options(choices)?;
            match list(args)? {
                Some(list) => (Table::elliptic_units_from(&list, p.as_ref(), &options)?, args),
                None => (
                    Table::elliptic_units(
                        range(args),
                        p.as_ref().expect("clap asks for -p or --input"),
                        &options,
                    )?,
                    args,
                ),
            }
        }
        TableKind::Lseries { table: args, p, choices } => {
            let (precision, options) = (choices.precision, lfunctions::options(choices)?);
            let primes = || p.as_ref().expect("clap asks for -p or --input");
            match list(args)? {
                Some(list) => (Table::lseries_from(&list, p.as_ref(), precision, &options)?, args),
                None => (Table::lseries(range(args), primes(), precision, &options)?, args),
            }
        }
        TableKind::Points { curve, named_curve, table: args, choices } => {
            let curve: Option<Curve> =
                curve.as_ref().or(named_curve.as_ref()).map(|name| name.parse()).transpose()?;
            let options = point_options(cli, choices);
            match list(args)? {
                Some(list) => (Table::points_from(&list, curve.as_ref(), &options)?, args),
                None => (
                    Table::points(&curve.expect("clap asks for a curve or --input"), range(args), &options)?,
                    args,
                ),
            }
        }
    })
}

/// Sends rows to a file and reports on them, or sends them to stdout and nothing else.
fn write_rows(
    cli: &Cli,
    path: &Path,
    control: &Control,
    write: impl FnOnce(Destination) -> Result<Summary>,
) -> Result<Outcome> {
    files::stop_between_writes(control);
    let (summary, output) = if files::is_standard(path) {
        let encoding = match cli.format {
            args::Format::Csv => Encoding::Csv,
            args::Format::Json | args::Format::Text => Encoding::JsonLines,
            _ => return Err(Error::Input("the rows of a table are written as json or csv".into())),
        };
        (write(Destination::Stream(&mut std::io::stdout().lock(), encoding))?, String::new())
    } else {
        let summary = write(Destination::File(path))?;
        let output =
            Report::new(summary.record(), "rows").render(cli.format, || text::summary(&summary, path));
        (summary, output)
    };
    Ok(Outcome {
        output,
        failure: (summary.failed > 0).then(|| Error::Computation(text::failures(&summary))),
    })
}

fn verify_table(cli: &Cli, file: &Path, prove: bool, control: &Control) -> Result<Outcome> {
    let mut options = VerifyOptions::default();
    (options.prove, options.cache) = (prove, cache(cli));
    let verdict = verify(&files::input(file)?, &options, control)?;
    let output = Report::new(verdict.record(), "wrong").render(cli.format, || text::verification(&verdict));
    let wrong = verdict.wrong.len();
    Ok(Outcome {
        output,
        failure: (wrong > 0).then(|| Error::Computation(format!("wrong rows: {wrong} of {}", verdict.rows))),
    })
}

fn draw(args: &PlotArgs, control: &Control) -> Result<String> {
    let mut options = PlotOptions::default();
    (options.discriminant, options.primes) = (args.discriminant, args.p.clone());
    options.png = match args.output.extension().map(|e| e.to_ascii_lowercase()) {
        Some(extension) if extension == "png" || extension == "svg" => extension == "png",
        _ if files::is_standard(&args.output) => false,
        _ => {
            return Err(Error::Input(format!("the name {} must end in .svg or .png", args.output.display())));
        }
    };
    let kind = match args.kind {
        args::PlotKind::Roots => PlotKind::Roots,
        args::PlotKind::MiddleCoefficient => PlotKind::MiddleCoefficient,
        args::PlotKind::Newton => PlotKind::Newton,
    };
    let picture = plot(kind, &files::input(&args.file)?, &options, control)?;
    if files::is_standard(&args.output) {
        return Ok(String::from_utf8_lossy(&picture).into_owned());
    }
    files::stop_between_writes(control);
    files::replace(&args.output, &picture).map(|()| String::new())
}
