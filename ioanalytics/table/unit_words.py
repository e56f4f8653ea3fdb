"""The words that units are written with. Model-labelled.

Case, accents and a plural s do not matter, except that a currency's code stands in capitals.
"""

SCALES = {
    1e1: "ten dez diez zehn dix sepuluh ده 十 십",
    1e2: "hundred cien cientos cem hundert ratus صد یکصد 百 백",
    1e3: "thousand ths thsd thous tsd tausend miles millares milhares millier mille migliaia ribu "
    "ribuan tusen tusental tuhat tuhatta tis tys bin тыс тысяч тысячи тысячах мың هزار 千 천 "
    "tūkst хил tuhandetes ezer tisuća nghìn ngàn χιλιάδες",
    1e4: "万 萬 만",
    1e5: "lakh lac",
    1e6: "million mill mn mln mio millionen millon millones milhao milhoes milioni juta jutaan "
    "miljoner miljoen miljoonaa milj millioner milyon milionu млн миллион миллионов миллионах "
    "milioane miliony millió milijuna miljonit triệu εκατ εκατομμύρια میلیون ملیون "
    "بالملیون",
    1e7: "crore cr",
    1e8: "亿 億 억",
    1e9: "billion bn bln bilhao bilhoes miliar miliaran milyar milliard milliarde milliarden "
    "milliarder miliardi miljarder miljard mrd mld mdr md millardos млрд миллиард миллиардов "
    "миллиардах tỷ میلیارد ملیار",
    1e12: "trillion tn trn triliun trilyun trilyon trilhoes billones billionen трлн تریلیون 兆 조",
}
"""Scales beside each other multiply: ten thousand, miles de millones, 百万."""

LETTER_SCALES = {"k": 1e3, "m": 1e6, "mm": 1e6, "b": 1e9}
"""These count only right beside a currency, as in £m."""

MIL = {1e3: "real peso sol bolivar colon guarani quetzal escudo", 1e6: "krone leu dinar"}
"""`mil` is a thousand in Spanish and Portuguese, and a million in Czech; the currency may tell."""

SPANISH = (
    "del los las por según año años cifras precios pesos miles millones corrientes cuadro matriz "
    "insumo producto productos producción actividad actividades agregado valores unidad chile"
)
"""Beside one of these `M$` may be thousands of pesos, as in Chile. French has it for millions."""

CURRENCIES = {
    "euro": "euro eurot euroa ευρώ € евро یورو 欧元 | EUR",
    "dollar": "dollar dolar dolares dollari $ долл доллар долларов دلار 美元 ドル 달러 | "
    "USD CAD AUD NZD SGD HKD TWD",
    "pound": "pound sterling £ libra livre پوند جنیه le | GBP EGP",
    "rial": "rial riyal rls ریال | IRR SAR QAR OMR YER",
    "yuan": "yuan rmb renminbi 元 人民币 | CNY",
    "yen": "yen 円 日元 | JPY",
    "won": "won ₩ 원 | KRW",
    "rupiah": "rupiah rp | IDR",
    "rupee": "rupee rs ₹ | INR PKR LKR NPR",
    "real": "real reais r$ | BRL",
    "peso": "peso | MXN COP CLP ARS PHP UYU DOP",
    "krone": "krona kronor krone kroner kronur kronen koruna korun crown kr kc | "
    "SEK NOK DKK ISK CZK",
    "franc": "franc franken fr cfa fcfa frw rwf | CHF FRF BEF XOF XAF RWF",
    "lira": "lira lire lirasi tl ytl ₺ | TRY ITL",
    "rouble": "rouble ruble руб рубль рублей рублях ₽ | RUB BYN",
    "dinar": "dinar jd kd دینار | IQD JOD KWD RSD TND DZD",
    "dirham": "dirham dh درهم | AED MAD",
    "shilling": "shilling ksh | KES TZS UGX",
    "mark": "mark dm | DEM",
    "kuna": "kuna kn | HRK",
    "rand": "rand | ZAR",
    "tenge": "tenge тенге теңге тг | KZT",
    "hryvnia": "hryvnia грн | UAH",
    "zloty": "zloty zł złotych | PLN",
    "forint": "forint ft | HUF",
    "leu": "leu lei | RON MDL",
    "lev": "lev leva лв | BGN",
    "sol": "sol soles | PEN",
    "colon": "colon colones ₡ | CRC",
    "bolivar": "bolivar bolivares | VES",
    "boliviano": "boliviano bs | BOB",
    "guarani": "guarani guaranies | PYG",
    "quetzal": "quetzal quetzales | GTQ",
    "escudo": "escudo | CVE",
    "ringgit": "ringgit rm | MYR",
    "baht": "baht | THB",
    "dong": "dong đồng | VND",
    "taka": "taka tk | BDT",
    "naira": "naira ₦ | NGN",
    "shekel": "shekel nis ₪ | ILS",
    "afghani": "afghani افغانی | AFN",
    "manat": "manat | AZN",
    "birr": "birr | ETB",
    "tugrik": "tugrik tögrög | MNT",
    "ngultrum": "ngultrum nu | BTN",
    "lari": "lari | GEL",
    "dram": "dram | AMD",
    "som": "soum сом сомов сум | KGS UZS",
    "kyat": "kyat | MMK",
    "balboa": "balboa | PAB",
    "cordoba": "cordoba | NIO",
    "lempira": "lempira | HNL",
    "cedi": "cedi | GHS",
    "pula": "pula | BWP",
    "kwacha": "kwacha | ZMW MWK",
    "ecu": "ecu | XEU",
    "peseta": "peseta | ESP",
    "guilder": "guilder gulden gld | NLG",
    "markka": "markka | FIM",
    "schilling": "schilling | ATS",
    "drachma": "drachma | GRD",
    "litas": "litas | LTL",
    "denar": "denar | MKD",
    "lek": "lek",
    "riel": "riel | KHR",
    "kip": "kip | LAK",
    "somoni": "somoni | TJS",
    "ariary": "ariary | MGA",
    "metical": "metical meticais | MZN",
    "kwanza": "kwanza | AOA",
    "national currency": "units_of_national_currency national_currency local_currency lcu | NAC",
}
"""Each currency's names, and its codes. A name alone is taken for the first code in SQL sums."""

COUNTRIES = {
    "USD": "us usa american united states estadounidenses americanos сша آمریکا",
    "CAD": "canadian canadiens can c",
    "AUD": "australian au a",
    "NZD": "nz new zealand",
    "SGD": "singapore",
    "HKD": "hk hong kong",
    "TWD": "nt taiwan",
    "GBP": "british uk",
    "EGP": "egyptian",
    "IRR": "iranian iran ایران",
    "SAR": "saudi",
    "QAR": "qatari",
    "OMR": "omani",
    "CNY": "chinese",
    "JPY": "japanese",
    "KRW": "korean",
    "IDR": "indonesian",
    "INR": "indian",
    "PKR": "pakistani",
    "BRL": "brazilian",
    "MXN": "mexican mexicanos",
    "COP": "colombian colombianos",
    "CLP": "chilean chilenos",
    "ARS": "argentine argentinos",
    "PHP": "philippine",
    "SEK": "swedish svenska",
    "NOK": "norwegian norske",
    "DKK": "danish danske",
    "ISK": "icelandic",
    "CZK": "czech ceskych",
    "CHF": "swiss schweizer suisses",
    "FRF": "french",
    "TRY": "turkish turk",
    "ITL": "italian",
    "RUB": "russian",
    "DEM": "german deutsche deutsch",
    "HRK": "croatian",
    "PEN": "nuevos peruvian",
}
"""What tells currencies of one name apart."""

MULTIPLES = {
    "toman": ("rial", 10),
    "تومان": ("rial", 10),
    "همت": ("rial", 1e13),
    "meuro": ("euro", 1e6),
    "meur": ("euro", 1e6),
    "mkr": ("krone", 1e6),
    "mnkr": ("krone", 1e6),
    "mdkr": ("krone", 1e9),
    "tkr": ("krone", 1e3),
    "kg": ("tonnes", 1e-3),
    "kilogram": ("tonnes", 1e-3),
    "kt": ("tonnes", 1e3),
    "kilotonne": ("tonnes", 1e3),
    "gg": ("tonnes", 1e3),
    "mt": ("tonnes", 1e6),
    "litre": ("cubic metres", 1e-3),
    "liter": ("cubic metres", 1e-3),
    "لیتر": ("cubic metres", 1e-3),
    "gj": ("joules", 1e9),
    "tj": ("joules", 1e12),
    "pj": ("joules", 1e15),
    "kwh": ("joules", 3.6e6),
    "mwh": ("joules", 3.6e9),
    "gwh": ("joules", 3.6e12),
}
"""Words that hold a scale and a measure at once."""

MEASURES = {
    "persons": "person people job employee worker head personas ocupados puestos empleos pessoas "
    "inhabitant emplois erwerbstatige "
    "ocupacoes personen personnes persone personer henkiloa orang kisi чел человек نفر شغل 人 명",
    "full-time equivalents": "fte full_time_equivalent full_time_equivalents",
    "hours": "hour horas stunden heures timmar ساعت 小时",
    "tonnes": "tonne ton toneladas tonnen тонн تن 吨",
    "cubic metres": "m3 cubic_metre cubic_metres cubic_meter cubic_meters مترمکعب متر_مکعب 立方米",
    "joules": "joule",
    "hectares": "hectare هکتار",
}
"""What satellites are counted in."""

FILLERS = "of de d di x"
"""These join a scale to what it counts."""

PRICE_WORDS = (
    "current constant chained nominal corrientes constantes correntes courants correnti جاری ثابت"
)
"""These may stand inside a unit, as in `millions of current dollars`."""

INTRODUCERS = (
    "in en em i dalam в به برحسب حسب واحد unit unidad unidade einheit unite 单位 単位 단위"
)
"""After one of these, a currency or a scale is a unit even alone."""

NUMBERED = (
    "table tab tabla tabela tabel tabelle tableau tavola tablo cuadro quadro таблица جدول شماره "
    "no nr sheet annex anexo figure chart rev nace isic top 表"
)
"""A number after one of these is no scale."""

EVERYDAY_WORDS = (
    "real won rand mark sol crown colon dong lei leu lev lire livre libra kn dm rs rm tl nis kr "
    "sterling franken head job employee worker people ton mt gg ten bin miles mill mille md tn "
    "le fr jd kd dh bs tk nu cr lac kip lek "
    "tis dez ft dram lari pula cordoba balboa đồng 元 원 人 명 تن ده"
)
"""Without a partner beside them, these mean something else."""
