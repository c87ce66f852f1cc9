//! The commands that take a character.

use crate::args::{self, CharacterArgs, Format, LSeriesArgs, LValueArgs, SeriesChoices, SpectralArgs};
use crate::render::{Report, text};
use hilbert12::*;

pub fn value(args: &LValueArgs, format: Format, control: &Control) -> Result<String> {
    let field = args.field.field.parse()?;
    if let Some(list) = listing(&field, &args.character, format, control)? {
        return Ok(list);
    }
    let mut options = LOptions::default();
    (options.character, options.method) = (character(&args.character)?, method(args.method));
    let s = args.s.ok_or_else(|| Error::Input("the point S is missing, such as -1".into()))?;
    let value = lvalue(&field, s, &options, control)?;
    Ok(Report::new(value.record(), "value").render(format, || text::lvalue(&value)))
}

pub fn series(args: &LSeriesArgs, format: Format, control: &Control) -> Result<String> {
    let field = args.field.field.parse()?;
    if let Some(list) = listing(&field, &args.choices.character, format, control)? {
        return Ok(list);
    }
    let p = args.p.ok_or_else(|| Error::Input("the prime is missing; give it as -p P".into()))?;
    let options = options(&args.choices)?;
    Ok(match args.choices.precision {
        Some(precision) if args.derivative => {
            let derivative = lderivative(&field, p, precision, &options, control)?;
            Report::new(derivative.record(), "derivative").render(format, || text::lderivative(&derivative))
        }
        precision => {
            let series = lseries(&field, p, precision, &options, control)?;
            Report::new(series.record(), "series_in_T").render(format, || text::lseries(&series))
        }
    })
}

pub fn form(args: &SpectralArgs, format: Format, control: &Control) -> Result<String> {
    let d: Discriminant = args.field.d.parse()?;
    if let Some(list) = listing(&d.into(), &args.character, format, control)? {
        return Ok(list);
    }
    let mut options = SpectralOptions::default();
    options.character = Some(character(&args.character)?).filter(|psi| *psi != Character::default());
    options.terms = args.terms;
    let form = spectral(d, args.p, args.precision, &options, control)?;
    Ok(Report::new(form.record(), "q_expansion").render(format, || text::spectral(&form)))
}

pub fn options(choices: &SeriesChoices) -> Result<LOptions> {
    let mut options = LOptions::default();
    options.character = character(&choices.character)?;
    (options.branch, options.zeros) = (choices.branch, choices.zeros);
    options.method = method(choices.method);
    Ok(options)
}

fn method(method: args::LMethod) -> LMethod {
    match method {
        args::LMethod::Auto => LMethod::Auto,
        args::LMethod::General => LMethod::General,
    }
}

fn character(args: &CharacterArgs) -> Result<Character> {
    Ok(match (&args.twist, &args.class, &args.modulus, &args.character) {
        (Some(d), ..) => Character::twist(d),
        (_, Some(form), ..) => Character::class(form.parse()?),
        (.., Some(modulus), Some(chi)) => Character::ray(modulus, &parse_integers(chi)?),
        (.., Some(_), None) => return Err(Error::Input("a modulus needs --character here".into())),
        _ => Character::default(),
    })
}

/// What a modulus without a character asks for.
fn listing(
    field: &TotallyRealField,
    args: &CharacterArgs,
    format: Format,
    control: &Control,
) -> Result<Option<String>> {
    let Some(modulus) = args.modulus.as_ref().filter(|_| args.character.is_none()) else { return Ok(None) };
    let list = characters(field, modulus, control)?;
    Ok(Some(Report::new(list.record(), "characters").render(format, || text::characters(&list))))
}
