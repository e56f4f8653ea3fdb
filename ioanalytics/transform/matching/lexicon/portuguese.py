"""Portuguese names of ISIC Rev. 4 activities, and of their products. Model-labelled."""

TERMS = {
    # Broad words
    "01-09": "setor primário|sector primário",
    "05-39": "indústria$|indústrias$|industrial$|industriais$",
    "05-43": "setor secundário|sector secundário",
    "10-33": (
        "fabricação|fabrico|manufatur|manufactur|indústria de transformação|"
        "indústrias de transformação|indústria transformadora|indústrias transformadoras"
    ),
    "45-98": "serviço|terciári",
    "84-88": "não mercanti|serviços coletivos|serviços colectivos",
    "90-98": (
        "outros serviços|outras atividades de serviços|outras actividades de serviços|"
        "sociais e pessoais|serviços prestados às famílias"
    ),
    # Agriculture, forestry and fishing
    "01": "agricult|agrícola|agropecuári|caça$|cinegétic",
    "011-013": (
        "cultivo|lavoura|culturas$|produção vegetal|cereais|trigo|arroz|milho$|soja$|"
        "oleaginosa|feijão|mandioca|batata|hortícola|horticult|hortaliça|legume|fruta|"
        "fruticult|laranja|citrinos|banana|uva$|uvas$|viticult|cana de açúcar|café$|cacau|"
        "algodão|flores$|floricult|viveiro|fumo em folha"
    ),
    "014": (
        "pecuári|produção animal|criação de animais|animais vivos|gado$|bovin|suíno|ovino|"
        "caprino|aves$|avicult|ovos$|leite de vaca|leite cru|apicult"
    ),
    "02": "silvicult|floresta|lenha|madeira em tora|extração de madeira",
    "03": "pesca$|pescas$|aquicult|aquacult|piscicult",
    # Mining
    "05-09": "extrativ|extractiv|extração|extracção|mineração|minas$|pedreira",
    "05": "carvão|hulha|lenhite|linhito|lignite",
    "06": "petróleo|gás natural|petróleo e gás|hidrocarboneto",
    "07": "minério|minerais metálicos|minerais metálicos não ferrosos|bauxita|urânio",
    "08": (
        "outras indústrias extrativas|outras indústrias extractivas|pedra$|areia|argila|sal$|"
        "extração de minerais não metálicos|outros da indústria extrativa"
    ),
    "09": (
        "apoio à extração|relacionados com as indústrias extrativas|prospeção|prospecção|"
        "relacionados com as indústrias extractivas"
    ),
    # Manufacturing
    "10": (
        "aliment|carne|abate|laticínio|lacticínio|lácte|leite$|queijo|padaria|panificação|"
        "pão$|açúcar|refino de açúcar|refinação de açúcar|moagem|farinha|amido|"
        "óleos e gorduras|óleos vegetais|óleo de soja|azeite|ração$|rações|conserva$|"
        "conservas$|conservas de frutas|conservação de frutos|pescado|confeitaria|chocolate|"
        "café beneficiado|torrefação|arroz beneficiado|suco"
    ),
    "11": "bebida|vinho|cervej|refrigerante|aguardente|águas minerais",
    "12": "tabaco|fumo$|cigarr",
    "13": "têxtil|têxteis|fiação|tecelagem|tecido|tapete",
    "14": "vestuário|confecç|confeç|roupa",
    "15": "couro|calçado|curtimen|curtume|marroquinaria|artigos de viagem|artigos para viagem",
    "16": "madeira|cortiça|serração|serraria|cestaria|espartaria",
    "17": "papel|celulose|cartão|pasta de madeira",
    "18": "impressão|gráfica|suportes gravados|reprodução de gravações",
    "19": (
        "coque|refino|refinação|refinaria|refino de petróleo|refino do petróleo|"
        "refinação de petróleo|petrolíferos|derivados do petróleo|derivados de petróleo|"
        "combustíve|gasolina|gasóleo|diesel"
    ),
    "20": (
        "químic|petroquímic|agroquímic|adubo|fertilizante|pesticida|defensivos|"
        "defensivos agrícolas|tintas|vernizes|sabão|sabões|detergente|cosmétic|perfum|"
        "produtos de limpeza|fibras sintéticas|fibras artificiais|resina|elastômero|álcool|"
        "etanol|biocombustíve"
    ),
    "21": "farmacêutic|farmoquímic|medicamento",
    "22": "borracha|plástic|pneu",
    "23": (
        "não metálic|minerais não metálicos|vidro|cimento|cerâmic|betão|concreto|tijolo|cal$|gesso"
    ),
    "24-25": "metal$|metais$|metálic",
    "24": (
        "metalurgi|metais de base|metais básicos|siderurgi|aço$|ferro gusa|não ferrosos|"
        "alumínio|fundição|fundidos|ferroliga"
    ),
    "25": (
        "produtos metálicos|produtos de metal|estruturas metálicas|armas$|munições|"
        "cutelaria|ferramentas|caldeiraria"
    ),
    "26": (
        "eletrônic|electrónic|óptic|ótico|computador|equipamentos de informática|"
        "equipamentos informáticos|equipamento informático|equipamentos de comunicaç|"
        "equipamento para comunicaç|máquinas para escritório|máquinas de escritório|precisão|"
        "relógio|semicondutor"
    ),
    "27": (
        "elétrico|eléctrico|eletrodoméstic|electrodoméstic|pilhas|bateria|acumulador|"
        "cabos$|iluminação|lâmpada|máquinas aparelhos e materiais elétricos|"
        "máquinas e equipamentos elétricos|máquinas e aparelhos eléctricos"
    ),
    "28": "máquina|equipamentos mecânicos|máquinas agrícolas|tratores",
    "29-30": "material de transporte|equipamento de transporte|equipamentos de transporte",
    "29": (
        "veículos|automóve|automotor|automobilístic|reboque|semirreboque|carroceria|"
        "carroçaria|autopeças|caminhões|caminhões e ônibus|camioneta"
    ),
    "30": (
        "outro equipamento de transporte|outros equipamentos de transporte|"
        "outro material de transporte|construção naval|embarcações|construção de embarcações|"
        "navio|aeronave|aeronáutic|locomotiva|material circulante|veículos ferroviários"
    ),
    "31": "móveis$|mobiliário|colchões",
    "31-33": (
        "outras indústrias transformadoras|indústrias diversas|produtos diversos|"
        "indústrias transformadoras n e$|outros produtos da indústria transformadora"
    ),
    "32": (
        "joalh|ourivesaria|bijuteria|brinquedo|instrumentos musicais|artigos de desporto|"
        "instrumentos e material médico|instrumentos e materiais para uso médico"
    ),
    "33": (
        "reparação e instalação|manutenção e instalação|instalação de máquinas|"
        "reparação de máquinas|reparação e instalação de máquinas|"
        "manutenção e instalação de máquinas"
    ),
    # Utilities and construction
    "35-39": "utilidade pública|serviços industriais de utilidade pública|siup$|utilidades",
    "35": (
        "eletricidade|electricidade|energia|vapor$|ar frio|ar condicionado|gás$|"
        "distribuição de gás natural|combustíveis gasosos"
    ),
    "36": "água$|águas$",
    "37": "esgoto|águas residuais|saneamento",
    "38": "resíduo|reciclagem|lixo$|recuperação de materiais|limpeza urbana|sucata",
    "39": "descontaminação|despoluição",
    "41-43": "construção|construções",
    "41": "edifício|edificaç|promoção imobiliária|incorporação de empreendimentos",
    "42": "engenharia civil|obras de infra|obras públicas",
    "43": (
        "especializadas de construção|especializados para construção|"
        "construção especializad|demolição"
    ),
    # Trade, transport and hospitality
    "45-47": "comércio|venda$|vendas$",
    "45": (
        "reparação de veículos|comércio de veículos|manutenção de veículos|motocicl|"
        "reparação de veículos automóveis|reparação de veículos automotores|"
        "comércio de veículos automóveis|comércio de veículos automotores"
    ),
    "46": "por grosso|grossista|atacad",
    "47": "retalh|varej|lojas|supermercado",
    "49-53": "transport|logístic",
    "49": (
        "terrestre|rodoviári|ferroviári|metroviári|dutoviári|oleoduto|gasoduto|táxi|"
        "caminho de ferro|caminhos de ferro|transporte de carga|transporte de passageiros"
    ),
    "50": "aquaviári|marítim|fluvia|hidroviári|transportes por água|transporte por água|cabotagem",
    "51": "aéreo|aérea|aviação",
    "52": (
        "armazenagem|armazenamento|auxiliares dos transportes|auxiliares aos transportes|"
        "portuári|aeroporto"
    ),
    "53": "correio|postal|postais|courier|serviços de entrega",
    "55-56": "hospitalidade|alojamento e alimentação",
    "55": "alojamento|hotel|hotéis|hospedagem|campismo",
    "56": (
        "restaura|alimentação$|serviços de alimentação|bares$|lanchonete|"
        "estabelecimentos de bebidas|fornecimento de refeições"
    ),
    # Information, finance and real estate
    "58-63": "informação|comunicação|comunicações",
    "58": "edição|editora|edição integrada à impressão|livros|jornais|revistas",
    "59": "cinema|filme|vídeo|gravação de som|audiovisua|edição de música|programas de televisão",
    "60": "radiodifusão|televisão|rádio$",
    "61": "telecomunicaç|telefon",
    "62": (
        "informátic|programação informática|software|desenvolvimento de sistemas|"
        "tecnologia da informação|tecnologias da informação|tecnologias de informação"
    ),
    "63": (
        "serviços de informação|processamento de dados|tratamento de dados|agências de notícias"
    ),
    "64-66": "financeir|finanças",
    "64": "banco|bancári|monetári|intermediação financeira|serviços financeiros|crédito",
    "65": "seguro$|seguros$|resseguro|seguradora|pensões|previdência complementar|planos de saúde",
    "66": (
        "auxiliares de serviços financeiros|auxiliares dos serviços financeiros|"
        "auxiliares de intermediação financeira|auxiliares financeir|auxiliares dos seguros|"
        "valores mobiliários|corretagem"
    ),
    "68": (
        "imobiliári|imóveis|habitação|aluguel imputado|aluguéis imputados|rendas imputadas|"
        "aluguel efetivo|aluguel de imóveis"
    ),
    # Business services
    "69-75": "profissiona|técnicas$|técnicos$|consultoria científicas",
    "69-82": "às empresas|empresariais",
    "69": "jurídic|contabil|contábe|auditoria|advocacia",
    "70": (
        "sedes sociais|sedes de empresas|consultoria para a gestão|consultoria em gestão|"
        "consultoria de gestão"
    ),
    "71": "arquitet|arquitect|engenharia|ensaios|análises técnicas",
    "72": "pesquisa|investigação científica|investigação e desenvolvimento|p d$|i d$",
    "73": "publicidade|estudos de mercado|pesquisa de mercado|pesquisas de mercado|sondagens",
    "74": (
        "outras atividades profissionais|outras atividades de consultoria|design$|fotogr|"
        "outras actividades de consultoria|tradução"
    ),
    "75": "veterinári",
    "77-82": "administrativ|serviços de apoio|serviços complementares",
    "77": (
        "aluguer|aluguel|aluguéis|locação|aluguéis não imobiliários|aluguer de máquinas|"
        "aluguel de máquinas|ativos de propriedade intelectual"
    ),
    "78": "emprego$|locação de mão de obra|agenciamento|trabalho temporário",
    "79": "agências de viage|operadores turísticos|serviços de reserva",
    "80": "vigilância|segurança privada|investigação e segurança|segurança e investigação",
    "81": (
        "serviços para edifícios|relacionadas com edifícios|paisagís|jardins|jardinagem|limpeza"
    ),
    "82": (
        "serviços de escritório|apoio administrativo|apoio prestados às empresas|teleatendimento"
    ),
    # Public and personal services
    "84": (
        "administração pública|administrações públicas|governo|defesa|segurança social|"
        "seguridade social|previdência social|ordem pública|segurança pública|justiça|municipa"
    ),
    "85": "educação|educacion|ensino|escola|universi",
    "86": "saúde|hospital$|hospitais|hospitalar|médic|odontológ|dentári|clínica",
    "87": "apoio social com alojamento|residências coletivas|lares de idosos",
    "87-88": (
        "apoio social|apoio social sem alojamento|ação social|acção social|"
        "assistência social|serviços sociais|creche"
    ),
    "90-93": "artístic|artes$|recreativ|recreação|cultura$|cultural|culturais|lazer|entretenimento",
    "90": "criativ|espetáculo|espectáculo|teatr",
    "91": "biblioteca|museu|arquivos",
    "92": "lotaria|loteria|aposta|jogos de azar",
    "93": "desport|esport|diversão",
    "94": "associativ|associaç|religios|sindica|sem fins lucrativos",
    "95": (
        "reparação de computadores|manutenção de computadores|bens de uso pessoal|"
        "objetos pessoais|bens pessoais|manutenção de equipamentos de informática"
    ),
    "96": (
        "serviços pessoais|outros serviços pessoais|cabeleireir|beleza|lavandaria|lavanderia|"
        "funerári"
    ),
    "97-98": (
        "serviços domésticos|serviço doméstico|pessoal doméstico|famílias empregadoras|"
        "atividades das famílias|actividades das famílias|empregados domésticos"
    ),
    "99": "extraterritoria|extra territoria|organismos internacionais",
}

EXCEPT = "exceto|excepto|exceção|excepção|excluindo|exclusive$|exclui$|excl$|exc$|salvo$"
