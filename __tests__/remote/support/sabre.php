<?php
// Serves the folder `files` beside this script, to the users in the file `digest`.
use Sabre\DAV;

require 'Sabre/autoload.php';

$server = new DAV\Server(new DAV\FS\Directory(__DIR__ . '/files'));
$server->setBaseUri('/dav/');
$server->addPlugin(new DAV\Auth\Plugin(new DAV\Auth\Backend\File(__DIR__ . '/digest'), 'files'));
$server->addPlugin(new DAV\Locks\Plugin(new DAV\Locks\Backend\File(__DIR__ . '/locks')));
$server->exec();
