import type { Strings } from '../english.js';
import { registerShipped } from '../registry.js';

/** French. Model-translated. */
export const strings: Strings = {
  prompt: { one: 'Déposez un fichier ici', other: 'Déposez des fichiers ici' },
  browse: { one: 'Choisir un fichier', other: 'Choisir des fichiers' },
  browseFolder: 'Choisir un dossier',
  sizeHint: 'Jusqu’à {size} par fichier',
  list: 'Fichiers',
  total: 'Progression totale',
  amount: '{loaded} sur {total}',
  timeLeft: 'Encore {time}',

  queued: 'En attente',
  preparing: 'Préparation',
  sending: 'Envoi en cours',
  stalled: 'Bloqué',
  waiting: 'En attente du serveur',
  receiving: 'Réception de la réponse',
  paused: 'En pause',
  offline: 'Hors ligne, en attente de connexion',
  retrying: 'Nouvel essai dans {time}',
  fileless: 'Choisissez de nouveau le fichier pour continuer',
  done: 'Envoyé',
  failed: 'Échec',
  cancelled: 'Annulé',

  downloading: 'Téléchargement en cours',
  downloaded: 'Téléchargé',

  summaryReady: { one: '{count} fichier prêt', many: '{count} de fichiers prêts', other: '{count} fichiers prêts' },
  summaryCount: 'Terminés\u00a0: {done} sur {count}',
  summaryDone: {
    one: '{count} fichier envoyé',
    many: '{count} de fichiers envoyés',
    other: '{count} fichiers envoyés',
  },
  summaryDownloaded: {
    one: '{count} fichier téléchargé',
    many: '{count} de fichiers téléchargés',
    other: '{count} fichiers téléchargés',
  },
  summaryFailed: {
    one: '{count} fichier en échec',
    many: '{count} de fichiers en échec',
    other: '{count} fichiers en échec',
  },
  rejected: {
    one: '{count} fichier n’a pas été ajouté',
    many: '{count} de fichiers n’ont pas été ajoutés',
    other: '{count} fichiers n’ont pas été ajoutés',
  },

  announceStart: {
    one: 'Envoi de {count} fichier',
    many: 'Envoi de {count} de fichiers',
    other: 'Envoi de {count} fichiers',
  },
  announceDownload: {
    one: 'Téléchargement de {count} fichier',
    many: 'Téléchargement de {count} de fichiers',
    other: 'Téléchargement de {count} fichiers',
  },
  formRequired: 'Veuillez ajouter un fichier.',
  formFailed: '{name} n’a pas été envoyé. Réessayez ou retirez-le.',
  formHeld: 'Le formulaire sera transmis à la fin de l’envoi.',

  start: 'Envoyer',
  startDownload: 'Télécharger',
  pause: 'Suspendre',
  resume: 'Reprendre',
  cancel: 'Annuler',
  retry: 'Réessayer',
  remove: 'Retirer',
  clear: 'Effacer',
  dismiss: 'Fermer',
  actionOnFile: '{action} {name}',

  errorType: 'Ce type de fichier n’est pas accepté. Utilisez {accept}.',
  errorInvalid: 'Ce fichier n’est pas accepté.',
  errorTooLarge: 'Trop volumineux. La limite est de {size}.',
  errorTooSmall: 'Trop petit. Le minimum est de {size}.',
  errorTooMany: {
    one: 'Trop de fichiers. Un seul est accepté.',
    many: 'Trop de fichiers. La limite est de {count}.',
    other: 'Trop de fichiers. La limite est de {count}.',
  },
  errorUnreadable: 'Impossible de lire le fichier. Il a peut-être été modifié, déplacé ou supprimé.',
  errorProducer: 'Impossible de produire les données\u00a0: {detail}',
  errorChecksum: 'Le fichier a été endommagé pendant l’envoi au serveur.',
  errorWrite: 'Impossible d’enregistrer le fichier\u00a0: {detail}',
  errorDownload: 'La connexion a été coupée avant la réception du fichier entier.',
  errorChanged: 'Le fichier a changé sur le serveur depuis le début du téléchargement.',
  errorNetwork:
    'La connexion a échoué. Si le réseau fonctionne, le fichier dépasse peut-être la limite du serveur, ou le serveur n’autorise pas ce site (CORS).',
  errorTimeout: 'Le serveur n’a pas répondu à temps.',
  errorStalled: 'La connexion ne répond plus.',
  errorLost: 'Le serveur n’a plus la partie déjà envoyée.',
  errorOtherTab: 'Un autre onglet envoie ce fichier.',
  errorProtocol: 'Le serveur ne respecte pas le protocole\u00a0: {detail}',
  errorRefusedSize: 'Trop volumineux pour le serveur. {detail}',
  errorHttp: 'Le serveur a répondu par l’erreur {status}.',
  errorOwn: '{detail}',
  errorRefused: 'Le serveur n’a pas accepté le fichier.',
  errorRedirected: 'Le serveur a répondu par une page web. Vous devez peut-être vous reconnecter.',
  errorConfig: 'Configuration incorrecte\u00a0: {detail}',
};

registerShipped('fr', strings);
