import type { Strings } from '../english.js';
import { registerShipped } from '../registry.js';

/** Portuguese, as written in Brazil. Model-translated. */
export const strings: Strings = {
  prompt: { one: 'Solte um arquivo aqui', other: 'Solte os arquivos aqui' },
  browse: { one: 'Escolher um arquivo', other: 'Escolher arquivos' },
  browseFolder: 'Escolher uma pasta',
  sizeHint: 'Até {size} por arquivo',
  list: 'Arquivos',
  total: 'Progresso total',
  amount: '{loaded} de {total}',
  timeLeft: 'Tempo restante: {time}',

  queued: 'Na fila',
  preparing: 'Preparando',
  sending: 'Enviando',
  stalled: 'Parado',
  waiting: 'Aguardando o servidor',
  receiving: 'Recebendo a resposta',
  paused: 'Pausado',
  offline: 'Offline, aguardando conexão',
  retrying: 'Nova tentativa em {time}',
  fileless: 'Escolha o arquivo novamente para continuar',
  done: 'Enviado',
  failed: 'Falhou',
  cancelled: 'Cancelado',

  downloading: 'Baixando',
  downloaded: 'Baixado',

  summaryReady: {
    one: '{count} arquivo pronto',
    many: '{count} de arquivos prontos',
    other: '{count} arquivos prontos',
  },
  summaryCount: 'Concluídos: {done} de {count}',
  summaryDone: {
    one: '{count} arquivo enviado',
    many: '{count} de arquivos enviados',
    other: '{count} arquivos enviados',
  },
  summaryDownloaded: {
    one: '{count} arquivo baixado',
    many: '{count} de arquivos baixados',
    other: '{count} arquivos baixados',
  },
  summaryFailed: {
    one: '{count} arquivo falhou',
    many: '{count} de arquivos falharam',
    other: '{count} arquivos falharam',
  },
  rejected: {
    one: '{count} arquivo não foi adicionado',
    many: '{count} de arquivos não foram adicionados',
    other: '{count} arquivos não foram adicionados',
  },

  announceStart: {
    one: 'Enviando {count} arquivo',
    many: 'Enviando {count} de arquivos',
    other: 'Enviando {count} arquivos',
  },
  announceDownload: {
    one: 'Baixando {count} arquivo',
    many: 'Baixando {count} de arquivos',
    other: 'Baixando {count} arquivos',
  },
  formRequired: 'Adicione um arquivo.',
  formFailed: '{name} não foi enviado. Tente novamente ou remova-o.',
  formHeld: 'O formulário será enviado quando o upload terminar.',

  start: 'Enviar',
  startDownload: 'Baixar',
  pause: 'Pausar',
  resume: 'Retomar',
  cancel: 'Cancelar',
  retry: 'Tentar novamente',
  remove: 'Remover',
  clear: 'Limpar',
  dismiss: 'Fechar',
  actionOnFile: '{action}: {name}',

  errorType: 'Este tipo de arquivo não é aceito. Use {accept}.',
  errorInvalid: 'Este arquivo não é aceito.',
  errorTooLarge: 'Grande demais. O limite é {size}.',
  errorTooSmall: 'Pequeno demais. O mínimo é {size}.',
  errorTooMany: {
    one: 'Arquivos demais. Apenas um é permitido.',
    many: 'Arquivos demais. O limite é {count}.',
    other: 'Arquivos demais. O limite é {count}.',
  },
  errorUnreadable: 'Não é possível ler o arquivo. Ele pode ter sido alterado, movido ou excluído.',
  errorProducer: 'Não foi possível gerar os dados: {detail}',
  errorChecksum: 'O arquivo foi corrompido a caminho do servidor.',
  errorWrite: 'Não foi possível salvar o arquivo: {detail}',
  errorDownload: 'A conexão caiu antes de o arquivo chegar por inteiro.',
  errorChanged: 'O arquivo mudou no servidor desde o início do download.',
  errorNetwork:
    'A conexão falhou. Se a rede estiver funcionando, o arquivo pode exceder o limite do servidor, ou o servidor pode não permitir este site (CORS).',
  errorTimeout: 'O servidor não respondeu a tempo.',
  errorStalled: 'A conexão parou de responder.',
  errorLost: 'O servidor não tem mais a parte já enviada.',
  errorOtherTab: 'Outra aba está enviando este arquivo.',
  errorProtocol: 'O servidor não segue o protocolo: {detail}',
  errorRefusedSize: 'Grande demais para o servidor. {detail}',
  errorHttp: 'O servidor respondeu com o erro {status}.',
  errorOwn: '{detail}',
  errorRefused: 'O servidor não aceitou o arquivo.',
  errorRedirected: 'O servidor respondeu com uma página da web. Talvez seja necessário entrar novamente.',
  errorConfig: 'Configuração incorreta: {detail}',
};

registerShipped('pt', strings);
