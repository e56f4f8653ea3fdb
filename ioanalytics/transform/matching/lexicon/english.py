"""English names of ISIC Rev. 4 activities, and of their products. Model-labelled."""

TERMS = {
    # Broad words
    "01-09": "primary",
    "05-39": "industry$|industries$|industrial$|production industries",
    "05-43": "secondary",
    "10-33": "manufactur",
    "45-98": "service|tertiary",
    "84-88": "non market|community service",
    "90-98": "other service|other personal|other community|social and personal",
    # Agriculture, forestry and fishing
    "01": "agricult|farm|hunting|husbandry",
    "011-013": "crop|cereal|wheat|rice$|paddy|horticult|growing|cultivation|orchard|garden|"
    "plantation",
    "014": "livestock|animal production|cattle|poultry|sheep|raising|bee$|bees$|apicult|sericult",
    "02": "forest|logging|silvicult",
    "03": "fishing|fisher|aquacult",
    # Mining
    "05-09": "mining|quarr|extraction|extractive|mineral resources",
    "05": "coal|lignite",
    "06": "crude|natural gas|oil and gas|petroleum and gas|petroleum and natural gas",
    "07": "ore$|ores$|metal ore|iron ore|copper mining|metal mining",
    "08": "other mining|stone|sand$|clay|salt",
    "09": "mining support|support activities for mining|exploration",
    # Manufacturing
    "10": "food|meat|dairy|bakery|sugar|grain mill|flour|oils and fats|animal feed|"
    "confection|preserv",
    "11": "beverage|drink|wine|beer|brew|spirits",
    "12": "tobacco|cigar",
    "13": "textile|spinning|weaving|carpet|fabrics",
    "14": "apparel|clothing|garment|fur$",
    "15": "leather|footwear|shoe|tanning|luggage",
    "16": "wood|cork|sawmill|timber|straw",
    "17": "paper|pulp",
    "18": "printing|recorded media|reproduction",
    "19": "coke|refin|petroleum product|nuclear fuel",
    "20": "chemical|petrochemical|fertili|pesticide|paint|soap|detergent|cosmetic|man made fib",
    "21": "pharmaceut|medicinal|drug",
    "22": "rubber|plastic|tyre|tire$|tires$",
    "23": "non metallic|nonmetallic|glass|cement|ceramic|concrete|brick|lime$",
    "24-25": "metal",
    "24": "basic metal|primary metal|iron and steel|steel|non ferrous|nonferrous|alumin|"
    "foundr|casting|smelt",
    "25": "fabricated metal|metal product|weapon|ammunition|cutlery",
    "26": "electronic|optical|computer|precision|communication equipment|office machin|"
    "watches|semiconductor",
    "27": "electrical|electric motor|appliance|batter|cable|lighting",
    "28": "machinery|machines",
    "29-30": "transport equipment|transportation equipment",
    "29": "motor vehicle|trailer|automo|cars$",
    "30": "other transport equipment|ship|boat|aircraft|spacecraft|aerospace|locomotive|"
    "rolling stock",
    "31": "furniture",
    "31-33": "other manufactur|manufacturing nec|manufacturing n e c|miscellaneous manufactur",
    "32": "jewel|toys|musical instrument|medical instrument|medical and dental instrument|"
    "sports goods",
    "33": "repair and installation|installation of machinery|repair of machinery",
    # Utilities and construction
    "35-39": "utilit",
    "35": "electricity|electric power|power generation|steam|air conditioning|gas$|energy",
    "36": "water$",
    "37": "sewer|sewage|wastewater",
    "38": "waste|recycling|materials recovery|refuse",
    "39": "remediation",
    "41-43": "construction",
    "41": "buildings",
    "42": "civil engineering",
    "43": "specialised construction|specialized construction",
    # Trade, transport and hospitality
    "45-47": "trade$|trades$|commerce|distributive",
    "45": "repair of motor vehicle|sale of motor vehicle|motor trade|motorcycles|"
    "motor vehicle dealer",
    "46": "wholesale",
    "47": "retail|stores",
    "49-53": "transport|logistic",
    "49": "land transport|inland transport|road|rail|pipeline|freight|passenger",
    "50": "water transport|sea transport|shipping|maritime",
    "51": "air transport|airline|aviation",
    "52": "warehous|storage|support activities for transport|supporting and auxiliary transport",
    "53": "post$|postal|courier",
    "55-56": "hospitality|catering",
    "55": "accommodation|hotel|lodging",
    "56": "restaurant|food service|food and beverage serv|eating|food serving",
    # Information, finance and real estate
    "58-63": "information|communication|media$",
    "58": "publishing",
    "59": "motion picture|film|video|sound recording|audiovisual",
    "60": "broadcast|television|radio$",
    "61": "telecom|telephon",
    "62": "computer programming|computer and related|computer service|computer system|"
    "software|it$|information technolog",
    "63": "information service|data processing",
    "64-66": "financ",
    "64": "bank|monetary|financial intermediation|financial service|credit",
    "65": "insurance|reinsurance|pension",
    "66": "auxiliary to financ|auxiliary financ|auxiliary to insur|securities|brokerage",
    "68": "real estate|dwelling|owner occup|imputed rent|housing|property",
    # Business services
    "69-75": "professional|technical",
    "69-82": "business",
    "69": "legal|accounting|auditing",
    "70": "head office|management consult",
    "71": "architect|engineering|technical testing",
    "72": "research|scientific research|r d$",
    "73": "advertis|market research",
    "74": "other professional|design|photograph",
    "75": "veterinar",
    "77-82": "administrative|support service",
    "77": "rental|leasing|renting|hiring",
    "78": "employment|labour recruit",
    "79": "travel agen|tour operator|reservation",
    "80": "security and investigation|investigation|security service",
    "81": "services to buildings|landscape|cleaning",
    "82": "office administ|office support|business support",
    # Public and personal services
    "84": "public admin|military|government|federal|state and local|"
    "defence|defense|social security|public order|"
    "public safety|municipal",
    "85": "education|school|universit|teaching|training",
    "86": "health|hospital$|hospitals|medical|dental",
    "87": "residential care|nursing",
    "87-88": "social work|social assistance|social service|welfare",
    "90-93": "arts$|entertainment|recreation|cultur",
    "90": "creative",
    "91": "librar|museum|archive",
    "92": "gambling|betting",
    "93": "sport|amusement",
    "94": "membership|association|religious|trade union",
    "95": "repair of computer|household goods|repair of personal",
    "96": "personal service|hairdress|laundr|funeral",
    "97-98": "households as employer|private household|domestic personnel|domestic service|"
    "activities of households",
    "99": "extraterritorial|extra territorial",
}

EXCEPT = "except|excluding|excl$|other than|without|less$"
"""What follows such a word is not part of the sector."""
