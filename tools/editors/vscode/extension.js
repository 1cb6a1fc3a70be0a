// Starts gemini-lsp for Gemini files.
const {workspace} = require('vscode');
const {LanguageClient} = require('vscode-languageclient/node');

let client;

exports.activate = () => {
  const settings = workspace.getConfiguration('gemini.server');
  client = new LanguageClient(
      'gemini', 'Gemini',
      {command: settings.get('command'), args: settings.get('arguments')},
      {
        documentSelector: ['file', 'untitled'].map(scheme => ({scheme, language: 'gemini-hdl'})),
        synchronize: {fileEvents: workspace.createFileSystemWatcher('**/*.{gm,gmi}')},
      });
  return client.start();
};

exports.deactivate = () => client?.stop();
