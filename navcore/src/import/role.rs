//! What a layer can be taken for, and what its name suggests.

use std::fmt;
use std::str::FromStr;

use super::error::ImportError;

/// What the figures of a layer are taken for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub enum Role {
    /// They block, and enclose the ground.
    Wall,
    /// They open the walls that they stand on.
    Door,
    /// Their outlines are walkable.
    Floor,
    /// They block, and so does all that they enclose.
    Obstacle,
    /// People leave there.
    Exit,
    /// People start in their outlines.
    Crowd,
    /// They do not block, but may show where doors swing and which openings are glazed.
    Detail,
    /// They are left out.
    Ignore,
}

impl Role {
    /// Every role.
    pub const ALL: &[Self] = &[
        Self::Wall,
        Self::Door,
        Self::Floor,
        Self::Obstacle,
        Self::Exit,
        Self::Crowd,
        Self::Detail,
        Self::Ignore,
    ];

    /// Its name on the command line.
    pub fn word(self) -> &'static str {
        match self {
            Self::Wall => "wall",
            Self::Door => "door",
            Self::Floor => "floor",
            Self::Obstacle => "obstacle",
            Self::Exit => "exit",
            Self::Crowd => "crowd",
            Self::Detail => "detail",
            Self::Ignore => "ignore",
        }
    }

    /// What a layer or a symbol of this name usually is.
    pub(super) fn suggested_by(name: &str) -> Option<Self> {
        // A layer of an attached drawing has that drawing's name in front.
        let name = name.rsplit('|').next()?.rsplit("$0$").next()?;
        let words = words(name);
        let says = |patterns: &str| {
            let mut patterns = patterns.split_whitespace();
            patterns.any(|pattern| words.iter().any(|word| fits(word, pattern)))
        };
        let found = VOCABULARY.iter().find(|(_, patterns)| says(patterns));
        found.map(|(role, _)| *role)
    }
}

/// The first role with a word in the name wins, so `A-WALL-DIMS` is no wall. `*` is any letters.
const VOCABULARY: [(Role, &str); 8] = [
    (
        Role::Ignore,
        "dim dims dimension* anno* text* txt note notes label* iden tag tags title* defpoints \
         grid* axis axes legend* sign signs signage symbol* found* footing* fndn demo demol* \
         ceil* clng roof* above ovhd overhead head header* beam* elec* light* hvac route* \
         journey* parameter* viewport* wallpaper* bemass* bemaß* beschrift* fundament* dach* \
         cota cotas cote cotes cotation* texto* texte* ciment* fondation* размер* текст* оси \
         фундамент* *标注* *文字* *寸法*",
    ),
    (
        Role::Exit,
        "exit exits *ausgang* *ausgäng* sortie* salida* uscit* saída* выход* *出口*",
    ),
    (Role::Crowd, "distribution distributions crowd crowds"),
    (
        Role::Door,
        "*door doors doorway* dr opening* opng entrance entrances *tür *türen *tuer *tueren \
         porte portes puerta* porta portas deur* drzwi dörr* dveře двер* *门* *門* *扉* ドア*",
    ),
    (
        Role::Obstacle,
        "obstacle* obstruction* hindernis* hinderniss* void voids opentobelow inaccessible \
         water pool",
    ),
    (
        Role::Wall,
        "*wall *walls walling partition* prtn column* cols pillar* pier piers window* wind win \
         glaz* glass curtain* cwmg fence* railing* barrier* masonry *wand *wände *waende mauer* \
         stütze* stuetze* *fenster mur murs muro muros muri cloison* poteau* fenêtre* fenetre* \
         pared* parede* paret* tabique* pilar* pilastr* ventana* janela* finestr* muur muren \
         wanden ścian* scian* okn* vägg* vegg* seinä* stěn* duvar* стен* перегород* колонн* окн* \
         *墙* *牆* *壁* *柱* *窗* *窓* *벽*",
    ),
    (
        Role::Ignore,
        "furn* fixt* equip* eqpm sanit* plumb* plant plants planting tree trees stair* strs \
         möbel* moebel* mobil* meuble* mueble* мебель* *家具*",
    ),
    (
        Role::Floor,
        "walkable* floor floors room rooms slab* outline corridor* boden* raum räume",
    ),
];

/// In lower case, split at all that is no letter and where a capital follows a small letter.
fn words(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut previous = ' ';
    for letter in name.chars() {
        if previous.is_lowercase() && letter.is_uppercase() {
            spaced.push(' ');
        }
        spaced.push(if letter.is_alphabetic() { letter } else { ' ' });
        previous = letter;
    }
    let words = spaced.split_whitespace().map(str::to_lowercase);
    let is_no_door = |word: &String| word != "indoor" && word != "outdoor";
    words.filter(is_no_door).collect()
}

fn fits(word: &str, pattern: &str) -> bool {
    let stem = pattern.trim_matches('*');
    match (pattern.starts_with('*'), pattern.ends_with('*')) {
        (true, true) => word.contains(stem),
        (true, false) => word.ends_with(stem),
        (false, true) => word.starts_with(stem),
        (false, false) => word == stem,
    }
}

impl fmt::Display for Role {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(self.word())
    }
}

impl FromStr for Role {
    type Err = ImportError;

    fn from_str(word: &str) -> Result<Self, ImportError> {
        let mut roles = Self::ALL.iter().copied();
        roles
            .find(|role| role.word().eq_ignore_ascii_case(word))
            .ok_or_else(|| {
                let known: Vec<&str> = Self::ALL.iter().map(|role| role.word()).collect();
                let known = known.join(", ");
                ImportError::new(format!("{word:?} is no role. Use one of {known}."))
            })
    }
}

#[cfg(test)]
mod tests {
    use super::Role::{self, *};

    #[test]
    fn layer_names_suggest_their_roles_in_several_conventions() {
        for (role, names) in [
            (
                Some(Wall),
                "A-WALL,S-COLS,A-GLAZ,ExteriorWalls,Außenwand,MUROS,Стены,墙体",
            ),
            (
                Some(Wall),
                "notes|A-WALL,indoor walls,floor1_walls,windows line",
            ),
            (Some(Door), "A-DOOR,wall openings,Innentüren,xref$0$doors"),
            (
                Some(Ignore),
                "A-WALL-DIMS,foundation walls,A-DOOR-IDEN,jps-journeys,exit signs",
            ),
            (Some(Floor), "jps-walkablearea,building_outline,corridor"),
            (Some(Exit), "jps-exits,Notausgang"),
            (None, "0,Layer 1,wallet,mural"),
        ] {
            for name in names.split(',') {
                assert_eq!(Role::suggested_by(name), role, "{name}");
            }
        }
    }
}
