"""Italian names of ISIC Rev. 4 activities, and of their products. Model-labelled."""

TERMS = {
    # Broad words
    "01-09": "settore primario",
    "05-39": "industria$|industrie$|industriale|industriali$",
    "05-43": "settore secondario",
    "10-33": "manifattur|fabbricazione",
    "45-98": "servizi|terziario",
    "84-88": "non destinabili alla vendita",
    "90-98": "altri servizi|altre attività di servizi|sociali e personali",
    # Agriculture, forestry and fishing
    "01": "agricol|caccia",
    "011-013": "coltivazion|colture|cereali|frumento|riso$|ortaggi|orticol|viticol|vivai",
    "014": "allevament|zootecni|produzioni animali|prodotti animali|bovini|suini|pollame|apicol",
    "02": "silvicol|selvicol|forest",
    "03": "pesca$|acquacol|acquicol|piscicol",
    # Mining
    "05-09": "estrattiv|estrazione|miniere|minerari|cave$",
    "05": "carbone|lignite|antracite",
    "06": "petrolio|gas naturale|idrocarburi",
    "07": "minerali metalliferi|minerali di ferro",
    "08": "altre attività di estrazione|altri minerali|pietra|sabbia|argilla|ghiaia",
    "09": "supporto all'estrazione",
    # Manufacturing
    "10": (
        "aliment|carne$|carni$|lattiero|caseari|da forno|zucchero|granaglie|farin|"
        "oli e grassi|mangimi|dolciari|conserve"
    ),
    "11": "bevande|vino$|vini$|birra",
    "12": "tabacc|sigar",
    "13": "tessil|filatura|tessitura|tessuti|tappeti",
    "14": "abbigliamento|vestiario|pellicc|maglieria",
    "15": "pelle$|pelli$|pelletteria|cuoio|calzatur|concia",
    "16": "legno|sughero|paglia|segherie",
    "17": "carta$|cartone|cartari|cartotecnic",
    "18": "stampa$|supporti registrati",
    "19": "coke|raffin|raffinazione del petrolio|petroliferi|combustibili nucleari",
    "20": ("chimic|petrolchimic|fertilizzanti|vernici|saponi|detergenti|cosmetic|fibre sintetiche"),
    "21": "farmaceutic|medicinali",
    "22": "gomma|plastic|pneumatici",
    "23": "non metalliferi|non metallici|vetro|cemento|ceramic|calcestruzzo|laterizi|calce$",
    "24-25": "metall",
    "24": "metallurgi|siderurgi|acciaio|non ferrosi|alluminio|fonderi|metalli di base",
    "25": "prodotti in metallo|prodotti metallici|armi$|munizioni|coltelleria|utensileria",
    "26": (
        "elettronic|ottic|computer|elettromedical|precisione|macchine per ufficio|orologi|"
        "apparecchi di misurazione|semiconduttor"
    ),
    "27": "elettrich|elettrici$|elettrodomestic|batterie|cavi$|illuminazione",
    "28": "macchin|apparecchi meccanici",
    "29-30": "mezzi di trasporto",
    "29": "autoveicol|automobil|rimorchi|semirimorchi|carrozzerie",
    "30": (
        "altri mezzi di trasporto|navi$|imbarcazioni|cantieristica|aeromobili|aerospazial|"
        "locomotive|materiale rotabile"
    ),
    "31": "mobili$|arredamento",
    "31-33": "altre industrie manifatturiere|altri manufatti|altri prodotti manifatturieri",
    "32": "gioiell|oreficeria|giocattoli|strumenti musicali|articoli sportivi|forniture mediche",
    "33": (
        "riparazione e installazione|manutenzione ed installazione|installazione di macchin|"
        "riparazione di macchin"
    ),
    # Utilities and construction
    "35-39": "pubblica utilità",
    "35": "energia|elettricità|vapore|aria condizionata|gas$",
    "36": "acqua$|idric|acquedott",
    "37": "fognar|acque reflue|acque di scarico",
    "38": "rifiuti|riciclaggio|recupero dei materiali",
    "39": "risanamento|bonifica|decontaminazione",
    "41-43": "costruzion|edilizia",
    "41": "edifici",
    "42": "ingegneria civile|genio civile|opere pubbliche",
    "43": "costruzione specializzat|demolizione",
    # Trade, transport and hospitality
    "45-47": "commercio",
    "45": "riparazione di autoveicoli|commercio di autoveicoli|motocicli",
    "46": "ingrosso|intermediari del commercio",
    "47": "dettaglio|negozi$",
    "49-53": "trasport|logistic",
    "49": "terrestr|ferroviari|su strada|stradale|condotte|autotrasport",
    "50": "marittim|vie d'acqua|navigazione",
    "51": "aereo|aerei$",
    "52": "magazzinaggio|supporto ai trasporti|ausiliarie dei trasporti",
    "53": "postal|poste$|corrier",
    "55-56": "ospitalità|pubblici esercizi",
    "55": "alloggio|albergh|ricettiv",
    "56": "ristora|bar$|mense$",
    # Information, finance and real estate
    "58-63": "informazione|comunicazion",
    "58": "editori|edizion",
    "59": "cinematograf|video|registrazioni musicali|audiovisiv|programmi televisivi",
    "60": "programmazione e trasmissione|radiotelevis|televisi|radiofonic",
    "61": "telecomunicazion|telefon",
    "62": "software|informatic|programmazione",
    "63": "servizi d'informazione|servizi di informazione|servizi informativi|elaborazione dati",
    "64-66": "finanz",
    "64": "banche|bancari|monetari|intermediazione finanziaria|servizi finanziari|credito",
    "65": "assicura|riassicura|fondi pensione",
    "66": (
        "ausiliarie dei servizi finanziari|ausiliari dei servizi finanziari|"
        "ausiliarie dell'intermediazione finanziaria"
    ),
    "68": "immobiliar|abitazion|affitti imputati|fitti imputati|locazione di fabbricati",
    # Business services
    "69-75": "professional|tecniche$",
    "69-82": "alle imprese",
    "69": "legali|contabil",
    "70": "direzione aziendale|sedi centrali|consulenza gestionale",
    "71": "architett|ingegneria|collaudi|analisi tecniche",
    "72": "ricerca|r s$",
    "73": "pubblicità|pubblicitari|ricerche di mercato",
    "74": "altre attività professionali|altri servizi professionali|design$|fotograf",
    "75": "veterinari",
    "77-82": "amministrativ|servizi di supporto",
    "77": "noleggio|leasing",
    "78": (
        "ricerca selezione|fornitura di personale|selezione del personale|lavoro interinale|"
        "collocamento"
    ),
    "79": "agenzie di viaggi|tour operator|prenotazione",
    "80": "vigilanza|investigazion",
    "81": "servizi per edifici|paesaggio|pulizia",
    "82": "funzioni d'ufficio|call center",
    # Public and personal services
    "84": (
        "amministrazione pubblica|pubblica amministrazione|amministrazioni pubbliche|difesa|"
        "assicurazione sociale|previdenza sociale|ordine pubblico|giustizia"
    ),
    "85": "istruzione|scuol|universit|insegnamento",
    "86": "sanità|sanitari|salute|ospedal|medici$|odontoiatr",
    "87": "assistenza sociale residenziale|assistenza residenziale|case di riposo",
    "87-88": "assistenza sociale|servizi sociali",
    "90-93": "artistic|intrattenimento|ricreativ|cultural",
    "90": "creativ|spettacol",
    "91": "bibliotec|musei|archivi",
    "92": "lotterie|scommesse|case da gioco|gioco d'azzardo",
    "93": "sport|divertimento",
    "94": "associativ|associazion|religios|sindaca",
    "95": "riparazione di computer|beni per uso personale|beni personali",
    "96": "servizi per la persona|servizi personali|parrucchier|lavanderi|pompe funebri",
    "97-98": "famiglie e convivenze|personale domestico|servizi domestici|attività di famiglie",
    "99": "extraterritorial",
}

EXCEPT = "esclus|eccetto|tranne|ad eccezione|escl$|senza$"
