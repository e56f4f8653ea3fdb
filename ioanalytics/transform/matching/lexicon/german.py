"""German names of ISIC Rev. 4 activities, and of their products. Model-labelled."""

TERMS = {
    # Broad words
    "01-09": "primärer sektor|primärsektor",
    "05-39": "industrie$|industrien$",
    "05-43": "produzierendes gewerbe|sekundärer sektor|sekundärsektor",
    "10-33": "verarbeitende|herstellung|h v$|sachgüter",
    "45-98": "dienstleist|tertiär",
    "84-88": "öffentliche dienstleist|nichtmarkt",
    "90-98": "sonstige dienstleist|sonstigen dienstleist",
    # Agriculture, forestry and fishing
    "01": "landwirt|land und$|agrar|jagd",
    "011-013": "ackerbau|pflanzenbau|anbau|getreide|weizen|gartenbau|weinbau|obstbau|dauerkultur",
    "014": "tierhaltung|tierzucht|vieh|rinder|schweine|geflügel|imkerei",
    "02": "forst|holzeinschlag",
    "03": "fischerei|fischzucht|fischfang|aquakultur",
    # Mining
    "05-09": "bergbau",
    "05": "kohle$|kohlenbergbau|steinkohle|braunkohle",
    "06": "erdöl|erdgas|rohöl",
    "07": "erze$|erzbergbau|eisenerz|metallerz",
    "08": "steine und erden|gewinnung von steinen|sonstiger bergbau|naturstein|kies$|salz$|torf",
    "09": "dienstleistungen für den bergbau",
    # Manufacturing
    "10": (
        "nahrung|lebensmittel|futtermittel|ernährung|fleisch|schlacht|milch|molkerei|"
        "backwaren|bäckerei|zucker|mühlen|süßwaren|fischverarbeitung|öle und fette"
    ),
    "11": "getränk|bier|brauerei|wein$|spirituosen",
    "12": "tabak|zigar",
    "13": "textil|spinnerei|spinnstoff|weberei|teppich",
    "14": "bekleidung|pelz",
    "15": "leder|schuh|gerberei",
    "16": "holz|kork|sägewerk|flecht|korbwaren",
    "17": "papier|pappe|zellstoff|holzstoff",
    "18": "druckerei|druckerzeugnis|druckgewerbe|vervielfältigung",
    "19": "kokerei|mineralöl|raffinerie|spalt und brutstoff",
    "20": "chemi|petrochemi|düngemittel|anstrichmittel|seifen|waschmittel|kosmetik",
    "21": "pharma|arzneimittel",
    "22": "gummi|kunststoff|reifen",
    "23": (
        "glas|keramik|keramisch|zement|beton|ziegel|verarbeitung von steinen|"
        "verarbeitete steine und erden|bearbeitete steine und erden|nichtmetall"
    ),
    "24-25": "metall",
    "24": "metallerzeugung|roheisen|stahl$|eisen und stahl|ne metall|aluminium|gießerei",
    "25": "metallerzeugnis|metallwaren|metallbau|stahlbau|waffen|munition|schneidwaren",
    "26": (
        "elektronik|elektronisch|optisch|optik|datenverarbeitungsgerät|dv gerät|büromaschinen|"
        "nachrichtentechnik|uhren|halbleiter|feinmechanik"
    ),
    "27": "elektrisch|elektrotechnik|elektromotor|haushaltsgerät|batterie|kabel$|leuchten",
    "28": "maschinen|werkzeugmaschinen",
    "29-30": "fahrzeugbau|fahrzeuge$",
    "29": "kraftwagen|kraftfahrzeug|automobil|anhänger|karosserie",
    "30": (
        "sonstiger fahrzeugbau|sonstige fahrzeuge|schiffbau|schiffsbau|bootsbau|"
        "luft und raumfahrzeug|luftfahrzeug|schienenfahrzeug"
    ),
    "31": "möbel",
    "31-33": "sonstige waren|sonstigen waren|waren a n g",
    "32": "schmuck|spielwaren|musikinstrument|sportgerät|medizintechnik|medizinischen apparat",
    "33": "reparatur und installation|installation von maschinen|reparatur von maschinen",
    # Utilities and construction
    "35-39": "versorgungsbetrieb|versorgungswirtschaft|ver und entsorgung",
    "35": "energie|elektrizität|strom|elektrischer strom|fernwärme|wärme|gasversorgung|gas$",
    "36": "wasser$|wasserversorgung|trinkwasser",
    "37": "abwasser|kanalisation",
    "38": "abfall|abfälle|entsorgung|recycling|rückgewinnung|sekundärrohstoff",
    "39": "umweltverschmutzung|altlasten",
    "41-43": "bau$|baugewerbe|bauwirtschaft|bauwesen|bauarbeiten|bauleistung|hoch und tiefbau",
    "41": "hochbau|wohnungsbau|bauträger",
    "42": "tiefbau|straßenbau",
    "43": "baustellenarbeiten|bauinstallation|ausbaugewerbe|ausbauarbeiten",
    # Trade, transport and hospitality
    "45-47": "handel$|handelsleistung",
    "45": (
        "kfz handel|kraftfahrzeughandel|handel mit kraftfahrzeugen|handel mit kfz|"
        "reparatur von kraftfahrzeugen|reparatur von kfz|reparatur an kfz"
    ),
    "46": "großhandel|handelsvermittlung",
    "47": "einzelhandel|detailhandel|tankstelle",
    "49-53": "verkehr|transport|logistik",
    "49": "landverkehr|eisenbahn|straßenverkehr|güterbeförderung|rohrfernleitung|taxi",
    "50": "schifffahrt|schiffahrt|seeschifffahrt|binnenschifffahrt",
    "51": "luftfahrt|luftverkehr|flugverkehr",
    "52": "lagerei|spedition|dienstleistungen für den verkehr|nebentätigkeiten für den verkehr",
    "53": "post$|postdienst|kurier|expressdienst",
    "55-56": "gastgewerbe",
    "55": "beherbergung|hotel",
    "56": "gastronomie|gaststätte|restaurant",
    # Information, finance and real estate
    "58-63": "information$|kommunikation|medien$|nachrichtenübermittlung",
    "58": "verlag|verlegen",
    "59": "film|kino|tonstudio|audiovisuell|musikverlag",
    "60": "rundfunk|fernseh|hörfunk",
    "61": "telekommunikation|fernmelde",
    "62": "informationstechnolog|it dienst|it und|software|programmierung|informatik",
    "63": "informationsdienstleist|datenverarbeitung|datenbank",
    "64-66": "finanz",
    "64": "finanzdienstleist|bank|kredit",
    "65": "versicherung|rückversicherung|pensionskasse|pensionsfonds",
    "66": (
        "mit finanz und versicherungsdienstleistungen verbunden|kredit und versicherungshilfs|"
        "versicherungsmakler|wertpapier"
    ),
    "68": "grundstück|wohnungswesen|wohnungsvermietung|immobilien|realitäten|unterstellte miete",
    # Business services
    "69-75": "freiberuflich|technische dienstleist|technischen dienstleist",
    "69-82": "unternehmensdienstleist|unternehmensbezogen|unternehmensnah",
    "69": "rechtsberatung|rechts und steuer|steuerberatung|wirtschaftsprüfung|buchführung",
    "70": "unternehmensberatung|unternehmensführung|führung von unternehmen",
    "71": "architekt|ingenieur|physikalische und chemische untersuchung",
    "72": "forschung",
    "73": "werbung|marktforschung",
    "74": "sonstige freiberuflich|design$|fotograf|übersetz",
    "75": "veterinär|tierarzt|tierärzt",
    "77-82": "wirtschaftliche dienstleist|wirtschaftlichen dienstleist",
    "77": "vermietung|leasing",
    "78": "arbeitskräfte|arbeitnehmerüberlassung|zeitarbeit|personalvermittlung",
    "79": "reisebüro|reiseveranstalt|reservierung",
    "80": "sicherheitsdienst|wachdienst|detektei",
    "81": "gebäudebetreuung|gebäudereinigung|landschaftsbau|reinigung",
    "82": "sekretariat|call center|für unternehmen und privatpersonen",
    # Public and personal services
    "84": (
        "öffentliche verwaltung|öffentlichen verwaltung|verteidigung|landesverteidigung|"
        "sozialversicherung|öffentliche sicherheit|staat$"
    ),
    "85": "erziehung|unterricht|bildung|schule|hochschul|universität|kindergärten",
    "86": "gesundheit|krankenh|arztprax|zahnarzt|spitäler",
    "87": "heime$|pflegeheim|altenheim",
    "87-88": "sozialwesen|soziale dienste",
    "90-93": "kunst$|unterhaltung|erholung|kultur",
    "90": "kreativ|künstlerisch|theater",
    "91": "bibliothek|museen|museum|archive",
    "92": "lotterie|glücksspiel|wettwesen",
    "93": "sport|vergnügung",
    "94": "interessenvertretung|kirchlich|religiös|vereinigungen|verbände|gewerkschaft",
    "95": "reparatur von datenverarbeitungsgerät|reparatur von dv gerät|gebrauchsgüter",
    "96": "persönliche dienstleist|persönlichen dienstleist|friseur|frisör|wäscherei|bestattung",
    "97-98": "private haushalte|privater haushalte|hauspersonal|häusliche dienste",
    "99": "exterritorial|extraterritorial",
}

EXCEPT = "ohne$|außer$|ausgenommen|ausschließlich|mit ausnahme|exkl"
