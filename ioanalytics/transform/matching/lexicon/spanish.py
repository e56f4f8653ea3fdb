"""Spanish names of ISIC Rev. 4 activities, and of their products. Model-labelled."""

TERMS = {
    # Broad words
    "01-09": "sector primario|actividades primarias",
    "05-39": "industria$|industrias$|industrial$|industriales$",
    "05-43": "sector secundario|actividades secundarias",
    "10-33": "manufactur|fabricación|industria de transformación|industria fabril|maquila",
    "45-98": "servicio|terciari",
    "84-88": "no de mercado|no mercantil|servicios comunales|servicios comunitarios",
    "90-98": (
        "otros servicios|otras actividades de servicios|sociales y personales|servicios diversos"
    ),
    # Agriculture, forestry and fishing
    "01": "agricult|agrícola|agropecuari|agrari|caza$|cinegétic|granja",
    "011-013": (
        "cultivo|cereal|trigo|arroz|maíz|cebada|sorgo|soja$|soya$|oleaginosa|hortaliza|"
        "horticult|hortícola|legumbre|leguminosa|frijol|tubérculo|papa$|papas$|patata|yuca|"
        "fruta|fruticult|frutícola|banano|plátano|uva$|uvas$|viticult|caña de azúcar|"
        "café$|cafeto|cacao|algodón|flores$|floricult|vivero|plantación|plantaciones|"
        "forraje|tabaco en rama|tabaco sin elaborar|palma africana"
    ),
    "014": (
        "ganader|ganado|pecuari|cría$|crianza|animales vivos|producción animal|bovino|"
        "porcino|ovino|caprino|avícola|avicult|aves de corral|huevo|leche cruda|"
        "leche sin elaborar|apicult|explotación de animales"
    ),
    "02": (
        "silvicult|selvicult|silvícola|forestal|bosque|extracción de madera|tala$|leña$|"
        "madera en bruto"
    ),
    "03": "pesca$|pesquer|acuicult|acuacult|acuícola|piscicult",
    # Mining
    "05-09": "minería|minero|minera$|mineras$|minas$|cantera|extracción|extractiv",
    "05": "carbón$|hulla|lignito|antracita",
    "06": (
        "petróleo|petrolera|gas natural|hidrocarburo|extracción de gas|petróleo y gas|"
        "petróleo crudo y gas"
    ),
    "07": (
        "minerales metálicos|metalífer|mineral de hierro|minerales de hierro|minería metálica|"
        "minería del cobre|minería de cobre|extracción de cobre|mineral de cobre|"
        "minerales de cobre|extracción de oro|minería de oro|uranio|bauxita"
    ),
    "08": (
        "otras minas|otras industrias extractivas|minería no metálica|piedra|arena$|arenas$|"
        "arcilla|grava$|sal$|caliza|extracción de minerales no metálicos|"
        "minería de minerales no metálicos|explotación de minerales no metálicos"
    ),
    "09": (
        "apoyo a las industrias extractivas|apoyo para la explotación de minas|"
        "apoyo a la minería|relacionados con la minería|apoyo para la extracción|"
        "apoyo a la extracción|perforación de pozos|exploración"
    ),
    # Manufacturing
    "10": (
        "aliment|carne|cárnic|matanza|matadero|frigorífico|embutido|lácte|leche$|queso|"
        "panader|panificación|pan$|tortilla|galleta|azúcar|molinería|molienda|harina|almidón|"
        "almidones|aceites y grasas|aceites vegetales|aceite de oliva|grasas|pienso|conserva$|"
        "conservas$|conservación de frutas|conservación de pescado|procesamiento de pescado|"
        "pescado|confitería|chocolate|macarrones|fideos|productos de café|elaboración de café|"
        "beneficio de arroz|beneficio de café|refinación de azúcar|comidas preparadas|"
        "platos preparados"
    ),
    "11": "bebida|vino$|vinos$|cerve|licor|malta$|refresco|aguas minerales|agua embotellada",
    "12": "tabaco|cigarr",
    "13": "textil|hilatura|hilado|hilos$|tejedur|tejido|telas$|alfombra|tapices",
    "14": "prendas|confección|confecciones|vestuario|vestido|indumentaria|ropa$|peletería",
    "15": "cuero|calzado|zapat|curtido|curtiembre|marroquinería|talabartería|maleta",
    "16": "madera|maderer|corcho|aserr|cestería|espartería|tableros",
    "17": "papel|cartón|celulosa|pulpa de madera|pasta de madera",
    "18": "impresión|imprenta|artes gráficas|soportes grabados|reproducción de grabaciones",
    "19": (
        "coque|refino|refinación|refinería|refino de petróleo|refinación de petróleo|"
        "refinación del petróleo|petróleo refinado|derivados del petróleo|"
        "derivados de petróleo|derivados del petróleo y del carbón|combustible|gasolina$|"
        "gasolinas$|diésel|gasóleo"
    ),
    "20": (
        "químic|petroquímic|agroquímic|abono|fertilizante|plaguicida|pesticida|pintura|"
        "barnices|jabón|detergente|cosmétic|perfume|fibras artificiales|fibras sintéticas|"
        "resinas|plásticos en formas primarias|caucho sintético|gases industriales"
    ),
    "21": "farmacéutic|fármaco|medicamento|medicinal|sustancias químicas medicinales",
    "22": "caucho|hule$|plástic|neumático|llantas",
    "23": (
        "no metálic|minerales no metálicos|vidrio|cemento|cerámic|hormigón|concreto|ladrillo|"
        "cal$|yeso|refractari|materiales de construcción"
    ),
    "24-25": "metal$|metales$|metálic",
    "24": (
        "metalurgia|metalúrgic|metales comunes|metales básicos|metálicas básicas|"
        "metálica básica|siderurgi|hierro y acero|acero|no ferrosos|no férreos|aluminio|"
        "fundición|ferroaleaci|metales preciosos"
    ),
    "25": (
        "productos metálicos|productos elaborados de metal|productos de metal|forja|"
        "estructuras metálicas|carpintería metálica|armas$|municiones|cuchillería|herramientas"
    ),
    "26": (
        "electrónic|óptic|ordenadores|computadora|productos informáticos|"
        "productos de informática|equipo de computación|equipo de cómputo|precisión|"
        "equipo de comunicaci|equipos de comunicaci|maquinaria de oficina|máquinas de oficina|"
        "reloj|semiconductor|aparatos de radio|equipo de radio|instrumentos de medi"
    ),
    "27": (
        "eléctrico|electrodoméstic|aparatos de uso doméstico|aparatos domésticos|pilas$|"
        "batería|acumulador|cables$|iluminación|lámpara|transformadores|maquinaria eléctrica|"
        "maquinaria y aparatos eléctricos|maquinaria y material eléctrico"
    ),
    "28": "maquinaria|máquinas|equipo mecánico|maquinaria agrícola|máquinas herramienta",
    "29-30": "equipo de transporte|equipos de transporte|material de transporte",
    "29": (
        "vehículos|automotor|automotriz|automóvil|automoción|remolque|semirremolque|"
        "carrocería|autopartes|camiones"
    ),
    "30": (
        "otro material de transporte|otro equipo de transporte|otros equipos de transporte|"
        "otros tipos de equipo de transporte|construcción naval|construcción de buques|buque|"
        "embarcaciones|astillero|aeronave|aeronáutic|construcción aeronáutica|aeroespacial|"
        "locomotora|material ferroviario|equipo ferroviario|material rodante|bicicleta"
    ),
    "31": "mueble|mobiliario|colchon",
    "31-33": (
        "otras industrias manufactureras|otras manufacturas|manufacturas diversas|"
        "otros productos manufacturados|industrias manufactureras n c p|"
        "industrias manufactureras diversas"
    ),
    "32": (
        "joya|joyería|bisutería|juguete|instrumentos musicales|instrumentos de música|"
        "instrumentos médicos|instrumentos y materiales médicos|artículos de deporte|"
        "instrumentos y suministros médicos|artículos deportivos"
    ),
    "33": (
        "reparación e instalación|instalación de maquinaria|reparación de maquinaria|"
        "reparación e instalación de maquinaria|mantenimiento de maquinaria"
    ),
    # Utilities and construction
    "35-39": "servicios básicos|servicios públicos domiciliarios",
    "35": (
        "electricidad|energía|energía eléctrica|generación eléctrica|hidroeléctric|"
        "termoeléctric|vapor$|aire acondicionado|gas$|gas manufacturado|combustibles gaseosos|"
        "distribución de gas natural|suministro de gas natural|gas por ductos|"
        "gas por tubería|transporte y distribución de energía"
    ),
    "36": "agua$|aguas$|acueducto",
    "37": "alcantarillado|aguas residuales|saneamiento|cloaca",
    "38": "residuo|desecho|desperdicio|recicla|basura|recuperación de materiales|valorización",
    "39": "descontaminación|remediación|saneamiento ambiental",
    "41-43": "construcción|construcciones",
    "41": (
        "edificio|edificación|construcción de viviendas|construcción residencial|"
        "promoción inmobiliaria"
    ),
    "42": (
        "ingeniería civil|obras civiles|obra civil|obras públicas|obras de ingeniería|"
        "construcción de carreteras"
    ),
    "43": (
        "construcción especializada|especializadas de construcción|demolición|"
        "especializadas de la construcción|especializadas para la construcción|"
        "especializados para la construcción|acabado de edificios|terminación de edificios"
    ),
    # Trade, transport and hospitality
    "45-47": "comercio|comercialización|venta$|ventas$",
    "45": (
        "reparación de vehículos|venta de vehículos|comercio de vehículos|motocicleta|"
        "reparación de vehículos automotores|venta de vehículos automotores|"
        "comercio de vehículos automotores|mantenimiento de vehículos|comercio automotriz|"
        "reparación de automóviles|reparación de automotores|talleres mecánicos"
    ),
    "46": "por mayor$|mayorista|mayoreo|intermediarios del comercio",
    "47": "por menor$|minorista|menudeo|al detalle|tiendas|supermercado",
    "49-53": "transport|logístic",
    "49": (
        "terrestre|ferrocarril|ferroviari|carretera|autotransporte|tubería|ductos$|oleoducto|"
        "gasoducto|taxi|autobus|transporte automotor|transporte de carga|"
        "transporte de pasajeros"
    ),
    "50": "marítim|fluvial|acuátic|transporte por agua|vías navegables|cabotaje|navegación",
    "51": "aéreo|aérea|aerolínea|aviación",
    "52": (
        "almacenamiento|almacenaje|anexas al transporte|anexas a los transportes|"
        "anexos al transporte|apoyo al transporte|auxiliares del transporte|"
        "auxiliares de transporte|complementarias al transporte|relacionados con el transporte|"
        "portuari|aeropuerto|manipulación de carga|peaje"
    ),
    "53": "correo|postal|mensajería|paquetería",
    "55-56": "hostelería|hospitalidad",
    "55": "alojamiento|hotel|hospedaje|camping",
    "56": (
        "restaurant|restauración|comidas y bebidas|comida y bebida|servicio de comida|"
        "servicios de comida|servicio de alimento|servicios de alimenta|bares$|cafetería|"
        "cantina|preparación de alimentos y bebidas|servicios de alimentos y bebidas|"
        "servicio de alimentos y bebidas|expendio de comida|establecimientos de bebidas"
    ),
    # Information, finance and real estate
    "58-63": "información|informaciones|comunicación|comunicaciones|medios masivos",
    "58": "edición|editorial|periódicos|libros$",
    "59": (
        "cinematográf|cine$|película|vídeo|grabación de sonido|audiovisual|fílmic|"
        "edición musical|programas de televisión"
    ),
    "60": ("radiodifusión|televisión|radio$|programación y transmisión|programación y emisión"),
    "61": "telecomunicaci|telefon",
    "62": (
        "informátic|programación|software|tecnología de la información|"
        "tecnologías de la información|sistemas de cómputo"
    ),
    "63": (
        "servicios de información|servicio de información|procesamiento de datos|"
        "proceso de datos|portales web|agencias de noticias"
    ),
    "64-66": "financier|finanzas",
    "64": (
        "banca$|banco|bancari|monetari|intermediación financiera|servicios financieros|"
        "crédito|crediticia|sifmi$"
    ),
    "65": "seguro$|seguros$|reaseguro|aseguradora|pensiones|fianzas",
    "66": (
        "auxiliares a los servicios financieros|auxiliares de los servicios financieros|"
        "auxiliares de la intermediación financiera|auxiliares a la intermediación financiera|"
        "auxiliares financier|auxiliares de las actividades de servicios financieros|"
        "auxiliares de seguros|bursátil|casas de bolsa|mercado de valores|corretaje"
    ),
    "68": (
        "inmobiliari|vivienda|bienes raíces|inmuebles|alquileres imputados|alquiler imputado|"
        "rentas imputadas|alquiler de vivienda|alquileres de vivienda|"
        "alquiler de bienes inmuebles"
    ),
    # Business services
    "69-75": "profesional|técnicas$|técnicos$",
    "69-82": "empresarial|a las empresas|a empresas",
    "69": "jurídic|legales|contabilidad|contable|auditoría|asesoría fiscal|abogad|notari",
    "70": (
        "sedes centrales|oficinas principales|oficinas centrales|consultoría de gestión|"
        "corporativos|consultoría en administración"
    ),
    "71": "arquitect|ingeniería|ensayos|análisis técnicos",
    "72": "investigación|investigación científica|i d$",
    "73": (
        "publicidad|publicitari|estudios de mercado|investigación de mercado|encuestas de opinión"
    ),
    "74": "otras actividades profesionales|otros servicios profesionales|diseño|fotogr|traducción",
    "75": "veterinari",
    "77-82": "administrativ|servicios de apoyo|servicios auxiliares|apoyo a los negocios",
    "77": "alquiler|arrendamiento|alquiler de maquinaria|alquiler de vehículos|leasing",
    "78": "empleo$|colocación|trabajo temporal|suministro de personal|dotación de personal",
    "79": "agencias de viaje|agencia de viaje|operadores turísticos|servicios de reserva",
    "80": (
        "seguridad e investigación|seguridad privada|vigilancia|servicios de seguridad|"
        "actividades de seguridad|investigación y seguridad"
    ),
    "81": "servicios a edificios|jardinería|paisajis|limpieza",
    "82": (
        "administrativas de oficina|administrativos de oficina|apoyo de oficina|"
        "auxiliares a las empresas|apoyo a las empresas|centros de llamadas"
    ),
    # Public and personal services
    "84": (
        "administración pública|administraciones públicas|gobierno|gubernamental|defensa|"
        "seguridad social|servicios de seguridad social|actividades de seguridad social|"
        "seguro social|orden público|justicia|municipal|legislativ|administración del estado"
    ),
    "85": "educación|educativ|enseñanza|escuela|universi|capacitación",
    "86": "salud$|sanidad|sanitari|hospital$|hospitales|hospitalari|médic|odontológ|clínica",
    "87": (
        "establecimientos residenciales|atención en instituciones|residencias de|asilos|"
        "atención residencial"
    ),
    "87-88": (
        "servicios sociales|asistencia social|trabajo social|guardería|"
        "servicios sociales sin alojamiento|asistencia social sin alojamiento"
    ),
    "90-93": "artístic|artes$|entretenimiento|recreativ|recreación|esparcimiento|cultural|ocio$",
    "90": "creativ|actividades de creación|espectáculo|teatr",
    "91": "biblioteca|museo|archivos",
    "92": "juegos de azar|apuesta|lotería|casino",
    "93": "deport|diversión|parques de atracciones",
    "94": "asociaci|asociativ|religios|sindica|sin fines de lucro|sin ánimo de lucro",
    "95": (
        "reparación de ordenadores|reparación de computador|efectos personales|"
        "enseres domésticos|reparación de artículos"
    ),
    "96": (
        "servicios personales|otros servicios personales|peluquer|belleza|lavander|tintorer|"
        "funerari|pompas fúnebres"
    ),
    "97-98": (
        "hogares|personal doméstico|servicio doméstico|servicios domésticos|"
        "empleados domésticos|trabajo doméstico"
    ),
    "99": "extraterritorial|organismos internacionales",
}

EXCEPT = "excepto|exceptuando|excepción|excluy|excluid|excl$|exc$|salvo$|sin incluir|no incluye"
