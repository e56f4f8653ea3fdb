"""French names of ISIC Rev. 4 activities, and of their products. Model-labelled."""

TERMS = {
    # Broad words
    "01-09": "secteur primaire",
    "05-39": "industrie$|industries$|industriel",
    "05-43": "secteur secondaire",
    "10-33": "manufactur|fabrication|industries de transformation",
    "45-98": "service|tertiaire",
    "84-88": "non marchand|services collectifs",
    "90-98": "autres services|autres activités de services|sociaux et personnels",
    # Agriculture, forestry and fishing
    "01": "agricult|agricole|chasse$|culture et production animale",
    "011-013": (
        "cultures$|culture de|culture du|céréal|blé$|riz$|vivri|maraîch|horticult|légume|"
        "viticult|arboricult|plantation|coton$|arachide|canne à sucre|production végétale"
    ),
    "014": "élevage|production animale|bétail|bovin|ovin|porcin|volaille|avicult|apicult",
    "02": "sylvicult|sylvicole|forêt|foresti|foresterie",
    "03": "pêche|aquacult|piscicult|halieutique",
    # Mining
    "05-09": "extracti|mines$|minier|carrière",
    "05": "houille|charbon|lignite",
    "06": "hydrocarbure|pétrole|gaz naturel|pétrole et de gaz|pétrole et gaz",
    "07": "minerai|uranium|bauxite|extraction d'or$",
    "08": "autres industries extractives|pierre|sable|argile|sel$|phosphate",
    "09": "soutien aux industries extractives|soutien à l'extraction|prospection",
    # Manufacturing
    "10": (
        "aliment|agroaliment|denrées|viande|abattage|laitier|boulang|pâtisserie|sucre|farine|"
        "travail des grains|travail du grain|minoterie|corps gras|huiles et graisses|conserve|"
        "conservation de fruits|conservation de poisson|confiserie|chocolat"
    ),
    "11": "boisson|vin$|vins$|bière|brasserie|spiritueux",
    "12": "tabac|cigar",
    "13": "textile|filature|tissage|tissu|tapis",
    "14": "habillement|vêtement|fourrure|bonneterie",
    "15": "cuir|chaussure|tannage|tannerie|maroquinerie|articles de voyage",
    "16": "bois$|liège|sciage|scierie|vannerie|sparterie",
    "17": "papier|carton|papeterie",
    "18": "imprimerie|impression|reproduction",
    "19": (
        "cokéfaction|coke|raffin|raffinage de pétrole|raffinage du pétrole|"
        "produits pétroliers|produits du pétrole"
    ),
    "20": (
        "chimi|pétrochimi|parachimi|engrais|pesticide|peinture|savon|détergent|parfum|"
        "cosmétique|produits d'entretien|fibres artificielles|fibres synthétiques"
    ),
    "21": "pharmac|médicament",
    "22": "caoutchouc|plastique|plasturgie|pneu",
    "23": (
        "non métallique|verre|ciment|céramique|béton|brique|chaux|plâtre|matériaux de construction"
    ),
    "24-25": "métal$|métaux|métallique",
    "24": (
        "métallurgi|sidérurgi|acier|non ferreux|aluminium|fonderie|métaux de base|"
        "première transformation des métaux"
    ),
    "25": (
        "produits métalliques|ouvrages en métaux|travail des métaux|armes$|munition|"
        "coutellerie|chaudronnerie"
    ),
    "26": (
        "électronique|optique|produits informatiques|matériel informatique|ordinateur|"
        "précision|équipements de communication|machines de bureau|horlogerie|semi conducteur"
    ),
    "27": (
        "électrique|électroménager|appareils ménagers|accumulateur|câbles|éclairage|"
        "machines et appareils électriques"
    ),
    "28": "machine|équipements mécaniques|machines agricoles",
    "29-30": "matériel de transport|matériels de transport",
    "29": "automobile|véhicule|remorque|carrosserie",
    "30": (
        "autres matériels de transport|autre matériel de transport|construction navale|"
        "navire|bateau|aéronautique|construction aéronautique|aérospatia|locomotive|"
        "matériel ferroviaire|matériel roulant"
    ),
    "31": "meuble|ameublement|matelas",
    "31-33": (
        "autres industries manufacturières|autres produits manufacturés|"
        "autres activités de fabrication|industries diverses|activités diverses de fabrication"
    ),
    "32": (
        "bijou|joaillerie|jouet|instruments de musique|articles de sport|"
        "instruments et de fournitures à usage médical"
    ),
    "33": (
        "réparation et installation|réparation et installation de machines|"
        "installation de machines|réparation de machines"
    ),
    # Utilities and construction
    "35-39": "services d'utilité publique",
    "35": (
        "électricité|énergie|énergie électrique|vapeur|air conditionné|climatisation|gaz$|"
        "distribution de gaz naturel"
    ),
    "36": "eau$|eaux$",
    "37": "assainissement|eaux usées|égout",
    "38": "déchet|recyclage|récupération|ordures",
    "39": "dépollution",
    "41-43": "construction|btp$|bâtiment et travaux publics|bâtiments et travaux publics",
    "41": "bâtiment|promotion immobilière|construction résidentielle",
    "42": "génie civil|travaux publics|travaux de génie",
    "43": "construction spécialisé|travaux de finition|démolition",
    # Trade, transport and hospitality
    "45-47": "commerce|négoce",
    "45": (
        "réparation d'automobiles|réparation de véhicules|réparation de véhicules automobiles|"
        "réparation automobile|commerce automobile|commerce de véhicules|motocycle"
    ),
    "46": "de gros$|en gros$|grossiste|intermédiaires du commerce",
    "47": "détail|magasin",
    "49-53": "transport|logistique",
    "49": "terrestre|routier|ferroviaire|conduites|pipeline|camionnage|taxi|chemins de fer",
    "50": "transport par eau|transports par eau|maritime|fluvia|navigation",
    "51": "aérien|aviation",
    "52": (
        "entreposage|auxiliaires des transports|auxiliaires de transport|manutention|"
        "soutien au transport|portuaire"
    ),
    "53": "poste$|postes$|postal|postaux|courrier|messager",
    "55-56": "horeca",
    "55": "hébergement|hôtel",
    "56": "restaura|débits de boissons|traiteur",
    # Information, finance and real estate
    "58-63": "information|communication|médias",
    "58": "édition|éditeur",
    "59": "cinéma|film|vidéo|enregistrement sonore|audiovisuel|édition musicale",
    "60": "diffusion|radiodiffusion|télédiffusion|télévision|radio$|programmation et diffusion",
    "61": "télécom|téléphon",
    "62": "informatique|programmation|logiciel|technologies de l'information",
    "63": "services d'information|traitement de données|traitement des données",
    "64-66": "financ",
    "64": "banque|bancaire|monétaire|intermédiation financière|services financiers|crédit",
    "65": "assurance|réassurance|caisses de retraite|fonds de pension",
    "66": (
        "auxiliaires de services financiers|auxiliaires financi|auxiliaires d'assurance|"
        "auxiliaires aux services financiers|valeurs mobilières|courtage"
    ),
    "68": "immobili|logement|loyers|location immobilière",
    # Business services
    "69-75": "professionnel|activités spécialisées|scientifiques et techniques",
    "69-82": "aux entreprises",
    "69": "juridique|comptab",
    "70": "sièges sociaux|conseil de gestion|conseil en gestion",
    "71": "architect|ingénierie|analyses techniques",
    "72": "recherche|r d$",
    "73": "publicité|publicitaire|études de marché",
    "74": "autres activités spécialisées|autres services spécialisés|design$|photograph",
    "75": "vétérinaire",
    "77-82": "administratif|administrative|services de soutien",
    "77": "location|location de machines|location de véhicules",
    "78": "emploi$|intérim|travail temporaire",
    "79": "agences de voyage|voyagiste|réservation",
    "80": "enquêtes et sécurité|sécurité et enquête|sécurité privée|gardiennage",
    "81": "relatifs aux bâtiments|paysager|nettoyage",
    "82": "soutien aux entreprises|administratifs de bureau|centres d'appel",
    # Public and personal services
    "84": (
        "administration publique|administrations publiques|gouvernement|défense|"
        "sécurité sociale|ordre public|justice|municipal"
    ),
    "85": "enseignement|éducation|école|universit|formation continue|formation professionnelle",
    "86": "santé|hôpita|hospitali|médic|médecin|dentaire",
    "87": "hébergement médico social|hébergement social|soins infirmiers|maisons de retraite",
    "87-88": (
        "action sociale|action sociale sans hébergement|services sociaux|"
        "assistance sociale|aide sociale"
    ),
    "90-93": "arts$|artistique|récréati|culturel|loisir|divertissement",
    "90": "créati|spectacle",
    "91": "bibliothèque|musée|archives",
    "92": "jeux de hasard|jeux d'argent|loterie",
    "93": "sport|parcs d'attraction",
    "94": "associati|religieu|syndica|sans but lucratif",
    "95": "réparation d'ordinateurs|biens personnels|articles personnels",
    "96": (
        "services personnels|autres services personnels|coiffure|blanchisserie|funéraire|"
        "soins de beauté"
    ),
    "97-98": "ménages|personnel domestique|services domestiques",
    "99": "extraterritoria|extra territoria",
}

EXCEPT = "sauf$|hors$|hormis|excepté|exception|exclusion|excluant|autres que$|non compris"
