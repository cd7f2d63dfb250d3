//! The rates as bars, each kind of work on a scale of its own.

use crate::report::{Column, Results, figure};

const PANEL_WIDTH: usize = 420;
const PANEL_HEIGHT: usize = 128;
const LONGEST_BAR: f64 = 240.0;
const MARGIN: usize = 20;
const STYLE: &str = "svg{font:13px system-ui,sans-serif;fill:#1f2430}.page{fill:#fff}.work{font-weight:600}\
    .ours{fill:#3651d4}.peer{fill:#a3aaba}\
    @media(prefers-color-scheme:dark){svg{fill:#e6e9f0}.page{fill:#14171f}.ours{fill:#8da2ff}.peer{fill:#5d6579}}";

pub fn draw(results: &Results) -> String {
    let (mut panels, mut height) = (String::new(), 0);
    for (index, work) in results.works(Column::Keycloak).enumerate() {
        let (left, top) = (MARGIN + index % 2 * PANEL_WIDTH, 2 * MARGIN + index / 2 * PANEL_HEIGHT);
        height = top + PANEL_HEIGHT;
        panels += &format!("<text class=\"work\" x=\"{left}\" y=\"{}\">{}</text>\n", top + 16, work.name());
        let rates = Column::PROVIDERS.map(|column| Some((column, results.rate(work, column)?)));
        let best = rates.iter().flatten().map(|(_, rate)| *rate).fold(0.0, f64::max);
        for (row, (column, rate)) in rates.into_iter().flatten().enumerate() {
            let (x, y, width) = (left + 96, top + 26 + row * 22, (rate / best * LONGEST_BAR).ceil() as usize);
            let (class, baseline) = (if column == Column::Keystead { "ours" } else { "peer" }, y + 13);
            panels += &format!(
                "<text x=\"{left}\" y=\"{baseline}\">{column}</text>\
                 <rect class=\"{class}\" x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"16\"/>\
                 <text x=\"{}\" y=\"{baseline}\">{}</text>\n",
                x + width + 6,
                figure(rate),
            );
        }
    }
    let (width, title) = (2 * PANEL_WIDTH + MARGIN, "Valid replies a second, on one core");
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {width} {height}\" width=\"{width}\" role=\"img\">\n\
         <title>{title}</title><style>{STYLE}</style>\n\
         <rect class=\"page\" width=\"{width}\" height=\"{height}\"/><text x=\"{MARGIN}\" y=\"26\">{title}</text>\n\
         {panels}</svg>\n"
    )
}
